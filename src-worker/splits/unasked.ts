import type { RunHooks } from '../base/types.js';
import type { Kernels } from '../compile/kernels.js';
import { surveyBudget } from '../solvers/pilot.js';
import { fastNamesOf, findCandidates } from './candidates.js';
import { AMPLE_SPLIT, FAIR_SPLIT } from './separation.js';
import { linearise, sampleTrajectory } from './trajectory.js';

const POINTS = 25;

/**
 * The fast variables and reactions for a scheme with a tolerance, which checks them as it goes. The largest ample split
 * leaves the least stiffness. A scheme that `mustReduce` falls back on the widest.
 */
export function findSplit(kernels: Kernels, hooks: RunHooks, mustReduce: boolean): string[] | undefined {
  const trajectory = sampleTrajectory(kernels, POINTS, hooks, surveyBudget(kernels.system.size));
  const usable = findCandidates(kernels, linearise(kernels, trajectory)).candidates.filter(
    ({ separation, leavesMotion }) => separation >= FAIR_SPLIT && leavesMotion,
  );
  const [largest] = usable
    .filter(({ separation }) => separation >= AMPLE_SPLIT)
    .sort((a, b) => b.slots.length - a.slots.length);
  const best = largest ?? (mustReduce ? usable[0] : undefined);
  return best && fastNamesOf(best);
}
