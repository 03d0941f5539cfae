import { Kernels } from '../compile/kernels.js';
import { Workspace } from '../compile/workspace.js';
import { lowerProblem } from '../model/lower.js';
import type { Problem, RunHooks } from '../run/types.js';
import { surveyReduction } from '../solvers/hmm/pilot.js';
import { assumptionFindings } from './assumption-findings.js';
import { assumptionMeter, type LocalAssumptions } from './assumptions.js';
import { sampleTrajectory } from './trajectory.js';
import type { Finding, ModelCheck } from './types.js';

/** Follows a model's trajectory, and says whether and for how long a reduction can be trusted. */
export function checkModel(problem: Problem, hooks: RunHooks = {}): ModelCheck {
  const system = lowerProblem(problem);
  return Workspace.lend((workspace) => {
    const kernels = new Kernels(system, workspace);
    const count = Math.max(8, Math.min(200, Math.round(10_000 / system.size)));
    const { points, failure } = sampleTrajectory(kernels, count, hooks);
    const times = Float64Array.from(points, (point) => point[system.size]);
    const findings = system.warnings.map((text): Finding => ({ topic: 'Model', verdict: 'doubtful', text }));
    const check: ModelCheck = { tStart: system.start, tEnd: system.end, failure, times, findings };
    if (system.slowCount === system.size) return check;

    const { scales, layerEnd } = surveyReduction(kernels);
    const measure = assumptionMeter(kernels);
    const local = points.map((point, index) => (times[index] >= layerEnd ? measure(point) : undefined));
    const over = (name: keyof LocalAssumptions): Float64Array =>
      Float64Array.from(local, (found) => found?.[name] ?? NaN);
    const assumptions = {
      dissipation: over('dissipation'),
      decayRate: over('decayRate'),
      lipschitz: over('lipschitz'),
      scales,
    };
    return { ...check, assumptions, findings: [...findings, ...assumptionFindings(assumptions, times)] };
  });
}
