import { formatNumber } from '../base/format.js';
import type { Problem, RunHooks } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import { Workspace } from '../compile/workspace.js';
import type { Position } from '../solvers/core/stepper.js';
import { watchesFor } from '../solvers/events/watches.js';
import { SurveySwitches } from '../solvers/hmm/survey-switches.js';
import { surveyReduction } from '../solvers/hmm/survey.js';
import { lowerProblem } from '../system/lower.js';
import { assumptionFindings } from './assumption-findings.js';
import { assumptionMeter, type LocalAssumptions } from './assumptions.js';
import { solveBudget, undetermined } from './budget.js';
import { bestSplit, separationWith, type Linearisations } from './fast-variables.js';
import { measureOrders } from './quasi-steady.js';
import { FAIR_SPLIT, splitFinding, timeScalesOf } from './time-scales.js';
import { MAX_STEPS, TOLERANCE, sampleTrajectory, type Trajectory } from './trajectory.js';
import { WHOLE_SPAN, type Finding, type ModelCheck } from './types.js';

/** Follows a model's trajectory, and says which variables are fast and how far a reduction can be trusted. */
export function checkModel(problem: Problem, hooks: RunHooks = {}): ModelCheck {
  const system = lowerProblem(problem);
  return Workspace.lend((workspace) => {
    const kernels = new Kernels(system, workspace);
    const count = Math.max(8, Math.min(200, Math.round(4000 / system.size)));
    const trajectory = sampleTrajectory(kernels, count, hooks);
    const { points, failure, isCutShort } = trajectory;
    const times = Float64Array.from(points, (point) => point[system.size]);
    const findings = system.warnings.map((text): Finding => ({ topic: 'Model', verdict: 'doubtful', text }));
    if (isCutShort) {
      const reached = formatNumber(times[times.length - 1], 3);
      findings.push({
        topic: WHOLE_SPAN,
        ...undetermined(
          `a check takes at most ${MAX_STEPS.toLocaleString('en')} steps, and stopped at t = ${reached}. Check a shorter span.`,
        ),
      });
    }
    // What is wrong with the part that was followed may be right over the whole span.
    const soFar = (finding: Finding): Finding =>
      isCutShort && finding.verdict === 'bad'
        ? { ...finding, ...undetermined(`only the start was followed. ${finding.text}`) }
        : finding;

    const along = linearise(kernels, trajectory);
    const split = bestSplit(system.names, along);
    const named = new Set(system.names.slice(system.slowCount).map((name) => name.split('[')[0]));
    const isNamed = split?.fast.length === named.size && split.fast.every((name) => named.has(name));
    const proposal = split && !isNamed && split.separation >= FAIR_SPLIT ? split : undefined;
    // A choice that the user has made is judged below, unless there is a better one.
    if (named.size === 0 || (split && split.separation >= FAIR_SPLIT))
      findings.push(soFar(splitFinding(split, isNamed)));
    const modes = timeScalesOf(along);
    const check: ModelCheck = {
      tStart: system.start,
      tEnd: system.end,
      failure,
      times,
      modes,
      proposal,
      findings,
    };
    if (named.size === 0) return check;

    const assumptions = measureAssumptions(kernels, trajectory);
    const gain = separationWith([...system.names.keys()].slice(system.slowCount), along);
    const orders = failure ? undefined : measureOrders(problem, hooks, solveBudget(kernels));
    findings.push(
      ...(orders ? [orders.finding] : []),
      ...assumptionFindings(assumptions, times, gain).map(soFar),
    );
    return { ...check, assumptions, orderErrors: orders?.errors };
  });
}

function linearise(kernels: Kernels, { points, shares }: Trajectory): Linearisations {
  const jacobian = kernels.jacobian('all');
  const values = points.map((point) => {
    kernels.state.set(point);
    kernels.differentiate(jacobian);
    return jacobian.values.slice();
  });
  return { pattern: jacobian.pattern, values, shares, span: kernels.system.end - kernels.system.start };
}

function measureAssumptions(
  kernels: Kernels,
  { points, lastSwitches }: Trajectory,
): NonNullable<ModelCheck['assumptions']> {
  const { scales, layerEnd } = surveyReduction(kernels);
  const measure = assumptionMeter(kernels);
  const layerEnds = new Map<Position, number>();
  const local = points.map((point) => {
    const time = point[kernels.system.size];
    if (!(time >= layerEnd)) return undefined;
    const [found, lastSwitch] = [measure(point), lastSwitches.get(point)];
    if (found.decayRate > 0 || !lastSwitch) return found;
    // On their way to another branch after a switch, the fast variables need not attract.
    if (!layerEnds.has(lastSwitch)) layerEnds.set(lastSwitch, layerEndAfter(kernels, lastSwitch));
    return time < (layerEnds.get(lastSwitch) as number) ? undefined : found;
  });
  const over = (name: keyof LocalAssumptions): Float64Array =>
    Float64Array.from(local, (found) => found?.[name] ?? NaN);
  return {
    dissipation: over('dissipation'),
    decayRate: over('decayRate'),
    lipschitz: over('lipschitz'),
    scales,
  };
}

/** NaN for a layer that does not end. */
function layerEndAfter({ frozen, system: { size } }: Kernels, from: Position): number {
  const [point, root] = [new Float64Array(size + 1), new Float64Array(size)];
  return new SurveySwitches(frozen, TOLERANCE, { switches: watchesFor(frozen)?.switches }).cross(
    [point, root],
    from,
  )
    ? point[size]
    : NaN;
}
