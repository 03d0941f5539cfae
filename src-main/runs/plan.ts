import { checkTarget } from '../../src-worker/analysis/at-target.js';
import { choiceLabels, resolveSettings } from '../../src-worker/analysis/choices.js';
import { readDataFile } from '../../src-worker/analysis/data/observations.js';
import {
  formatPoint,
  MAX_REPEATED_RUNS,
  MAX_RUNS,
  parseSweeps,
  type SweepAxis,
  type SweepPoint,
} from '../../src-worker/analysis/sweep.js';
import { isScan } from '../../src-worker/analysis/scan.js';
import { variedSetting } from '../../src-worker/analysis/work-curve.js';
import { formatCount } from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import { InputError, naming } from '../../src-worker/base/input-error.js';
import { withValues } from '../../src-worker/base/inputs.js';
import type { Problem, RunSpec } from '../../src-worker/base/types.js';
import { parseModel } from '../../src-worker/language/model.js';
import { inOrder } from '../../src-worker/run/chosen-times.js';
import { parseScheme } from '../../src-worker/run/schemes.js';
import { checkSettings } from '../../src-worker/run/settings.js';
import { MAX_RUN_POINTS } from '../../src-worker/run/tracer.js';
import { validateRun } from '../../src-worker/run/validate.js';
import { evaluateParameters, evaluateTimeSpan } from '../../src-worker/system/parameters.js';
import { curveKey, referenceKey, runKey } from './keys.js';
import type { Experiment, PlannedRun } from './types.js';

/** Each sample of a column holds a value and its two extremes. */
const BYTES_PER_SAMPLE = 3 * Float64Array.BYTES_PER_ELEMENT;
/** Half the memory of an ordinary laptop. */
const MAX_GIGABYTES = 4;
/** The points of all traces of an experiment's runs: a gigabyte. */
const MAX_TRACE_POINTS = 1e9 / (2 * Float64Array.BYTES_PER_ELEMENT);

/**
 * The runs of an experiment: point by point with the last sweep varying fastest, and at each point in the
 * order of its schemes. Throws InputError if any of them is bad.
 */
export function planExperiment(experiment: Experiment): PlannedRun[] {
  const { tEnd, schemes, sweeps = [], reference = true, repeat } = experiment;
  if (schemes.length === 0) throw new InputError('Choose at least one scheme to run.');
  const model = parseModel(experiment.model);
  const axes = parseSweeps(sweeps, model.parameters.keys());
  const labels = choiceLabels(schemes);
  const grid = gridOf(axes);
  const common = problemOf(experiment);
  if (experiment.data) common.observations = readDataFile(experiment.data, model).observations;
  if (isScan(experiment) && !common.times && grid.length * schemes.length > MAX_REPEATED_RUNS)
    common.samples ??= 0;
  const runs: PlannedRun[] = [];
  const planned = new Set<string>();

  function planPoint(whole: SweepPoint): void {
    const pick = (key: (axis: SweepAxis) => string | false | undefined): SweepPoint =>
      Object.fromEntries(axes.filter(key).map((axis) => [key(axis), whole[axis.name]]));
    const swept = pick(({ name, setting }) => !setting && name) as Record<string, number>;
    const problem = withValues(common, swept);
    const parameters = evaluateParameters(model, problem.parameters);
    evaluateTimeSpan(model, parameters, tEnd);
    const measuredBy = reference ? { referenceKey: referenceKey(problem) } : {};

    schemes.forEach((given, choice) => {
      const scheme = parseScheme(given.scheme).name;
      const written = { ...given.settings, ...pick(({ setting }) => setting) };
      const settings = resolveSettings({ scheme, settings: written }, parameters);
      const point = pick(({ name, setting }) => (!setting || setting in settings) && name);
      const place = JSON.stringify([choice, point]);
      if (planned.has(place)) return;
      planned.add(place);
      requireFewEnough(planned.size);
      checkSettings(scheme, settings);
      const spec: RunSpec = { problem, scheme, settings, repeat };
      runs.push({
        index: runs.length,
        choice,
        point,
        label: labels[choice],
        key: runKey(spec),
        spec,
        ...measuredBy,
      });
    });
  }

  for (const point of grid) atPoint(point, () => planPoint(point));
  if (experiment.target !== undefined) planCurves(runs, axes, checkTarget(experiment.target));
  validateEnds(runs);
  const maxTracePoints = Math.floor(MAX_TRACE_POINTS / runs.length);
  if (maxTracePoints < MAX_RUN_POINTS) for (const { spec } of runs) spec.maxTracePoints = maxTracePoints;
  if (repeat === undefined && runs.length > MAX_REPEATED_RUNS)
    for (const { spec } of runs) spec.timedOnce = true;
  return runs;
}

/** Without what is not the problem's, which would enter the keys of its runs. */
function problemOf({
  model,
  parameters,
  initial,
  fast,
  tEnd,
  samples,
  store,
  logTime,
  measures,
  times,
}: Experiment): Problem {
  return {
    model,
    parameters,
    initial,
    fast,
    tEnd,
    samples,
    store,
    logTime,
    measures,
    times: times && inOrder(times),
  };
}

function planCurves(runs: PlannedRun[], axes: SweepAxis[], target: number): void {
  if (runs.length > MAX_REPEATED_RUNS) {
    throw new InputError(
      `A target error takes a dozen solves for each run, so it goes with at most ${MAX_REPEATED_RUNS} runs. Sweep fewer values.`,
    );
  }
  for (const run of runs) {
    if (!run.referenceKey) throw new InputError('A target error needs the reference, which measures errors.');
    const varied = variedSetting(run.spec);
    if (axes.some(({ setting }) => setting === varied))
      throw new InputError(`A target error varies ${varied} by itself. Leave out the target or that sweep.`);
    Object.assign(run, { target, curveKey: curveKey(run.spec) });
  }
}

function gridOf(axes: SweepAxis[]): SweepPoint[] {
  requireFewEnough(axes.reduce((count, { values }) => count * values.length, 1));
  return axes.reduce<SweepPoint[]>(
    (points, { name, values }) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

function requireFewEnough(count: number): void {
  if (count <= MAX_RUNS) return;
  throw new InputError(
    `An experiment may have at most ${formatCount(MAX_RUNS)} runs. Sweep fewer values, or choose fewer schemes.`,
  );
}

function atPoint<T>(point: SweepPoint, read: () => T): T {
  try {
    return read();
  } catch (error) {
    // Formatting each point beforehand would take as long as planning it.
    const place = formatPoint(point);
    if (!place) throw error;
    return naming(`At ${place}`, () => {
      throw error;
    });
  }
}

/**
 * The full check builds the system, so it is made only at both ends of each scheme's sweep. A run between
 * them that cannot start fails by itself, with the same message.
 */
function validateEnds(runs: PlannedRun[]): void {
  let bytes = 0;
  for (const group of groupBy(runs, ({ choice, spec }) => [choice, spec.settings?.micro])) {
    const sizes = [...new Set([group[0], group[group.length - 1]])].map(({ point, spec }) => {
      const { stored, samples } = atPoint(point, () => validateRun(spec));
      return stored.length * samples * BYTES_PER_SAMPLE;
    });
    bytes += group.length * Math.max(...sizes);
  }
  const gigabytes = Math.ceil(bytes / 1e9);
  if (gigabytes <= MAX_GIGABYTES) return;
  throw new InputError(
    `The results would take ${gigabytes} GB, and the limit is ${MAX_GIGABYTES} GB. Store fewer variables or samples, or ask for fewer runs.`,
  );
}

/** A plan as the window is sent it. */
export const planAsText = (experiment: Experiment): string =>
  JSON.stringify(
    planExperiment(experiment).map((run) => ({
      ...run,
      spec: {
        ...run.spec,
        problem: { ...run.spec.problem, model: '', ...(run.index > 0 && { observations: undefined }) },
      },
    })),
  );
