import { formatNumber } from '../base/format.js';
import type { Problem, RunHooks } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import { Workspace } from '../compile/workspace.js';
import type { Position } from '../solvers/core/stepper.js';
import { watchesFor } from '../solvers/events/watches.js';
import { SurveySwitches } from '../solvers/hmm/survey-switches.js';
import { surveyReduction } from '../solvers/hmm/survey.js';
import { separationWith } from '../splits/separation.js';
import { MAX_STEPS, TOLERANCE, linearise, sampleTrajectory, type Trajectory } from '../splits/trajectory.js';
import { lowerProblem } from '../system/lower.js';
import { readFastChoice } from '../system/network/choice.js';
import { toPools } from '../system/pooled-state.js';
import { hasFastMotion, type System } from '../system/system.js';
import { assumptionFindings } from './assumption-findings.js';
import { assumptionMeter, type LocalAssumptions } from './assumptions.js';
import { solveBudget, undetermined } from './budget.js';
import { OrderMeter } from './order-errors.js';
import { measureOrders } from './quasi-steady.js';
import { reportSplits } from './splits.js';
import { reactionsOfModes, timeScalesOf } from './time-scales.js';
import { WHOLE_SPAN, type Finding, type ModelCheck } from './types.js';

/** Follows a model's trajectory, and says which variables are fast and how far a reduction can be trusted. */
export function checkModel(problem: Problem, hooks: RunHooks = {}): ModelCheck {
  const system = lowerProblem(problem, { withoutPools: true });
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
    const budget = solveBudget(kernels);
    const meter = failure ? undefined : new OrderMeter(problem, hooks, budget);
    const named = readFastChoice(system.source.model, problem.fast);
    const { splits, isNamed, finding } = reportSplits(kernels, along, meter, named);
    const hasFast = hasFastMotion(system);
    // A choice that the user has made is judged below, unless there is a better one.
    if (!hasFast || splits.length > 0) findings.push(soFar(finding));
    const modes = timeScalesOf(along);
    const check: ModelCheck = {
      tStart: system.start,
      tEnd: system.end,
      failure,
      times,
      modes,
      modeReactions: reactionsOfModes(
        kernels,
        along,
        Math.max(system.size - system.slowCount, ...splits.map(({ eliminated }) => eliminated)),
      ),
      splits,
      proposal: isNamed ? undefined : splits.at(0),
      findings,
    };
    if (!hasFast) return check;

    const pooled = lowerProblem(problem);
    const own = pooled.pools.length > 0 ? new Kernels(pooled, workspace) : kernels;
    const ownTrajectory = own === kernels ? trajectory : inPools(pooled, trajectory);
    const assumptions = measureAssumptions(own, ownTrajectory);
    const slots = [...system.names.keys()].slice(system.slowCount, system.differentialCount);
    const { separation } = separationWith(slots, own === kernels ? along : linearise(own, ownTrajectory));
    const orders = failure ? undefined : measureOrders(problem, hooks, budget);
    const [first, ...others] = [
      ...(orders ? [orders.finding] : []),
      ...assumptionFindings(assumptions, times, separation).map(soFar),
    ];
    const whose = check.proposal ? 'This and what follows are of the split that is named now. ' : '';
    findings.push({ ...first, text: whose + first.text }, ...others);
    return { ...check, assumptions, orderErrors: orders?.errors };
  });
}

/** The same trajectory, for a system whose state holds pools. */
function inPools(system: System, trajectory: Trajectory): Trajectory {
  const converted = (state: Float64Array): Float64Array => {
    const copy = state.slice();
    toPools(system, copy);
    return copy;
  };
  const lastSwitches: Trajectory['lastSwitches'] = new WeakMap();
  const points = trajectory.points.map((point) => {
    const [own, last] = [converted(point), trajectory.lastSwitches.get(point)];
    if (last) lastSwitches.set(own, { time: last.time, state: converted(last.state) });
    return own;
  });
  return { ...trajectory, points, lastSwitches };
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
