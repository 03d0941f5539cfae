import type { ChoiceSettings } from '../../src-worker/analysis/choices.js';
import { NEW_RANKING } from '../../src-worker/analysis/error-measure.js';
import { valueAt, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import { InputError, naming } from '../../src-worker/base/input-error.js';
import { withValues } from '../../src-worker/base/inputs.js';
import type { Problem } from '../../src-worker/base/types.js';
import { splitMeasure } from '../../src-worker/language/measure.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { DEFAULT_SCHEME } from '../../src-worker/run/schemes.js';
import { flagOf, SETTING_NAMES, settingProblem, SETTINGS } from '../../src-worker/run/settings.js';
import { evaluateConstant, evaluateParameters } from '../../src-worker/system/parameters.js';
import type { Experiment, PlannedRun } from '../runs/types.js';
import type { ModelSource } from './model-source.js';
import type { ProblemOptions, RunOptions } from './run-options.js';

export function problemFromOptions(
  { text, model }: ModelSource,
  { set = [], fast, tEnd }: ProblemOptions,
): Problem {
  return withValues({ model: text, fast, tEnd }, readAssignments(set, model));
}

export function experimentFromOptions(
  source: ModelSource,
  options: RunOptions,
  axes: SweepAxis[],
): Experiment {
  const { model } = source;
  const {
    scheme: names = [DEFAULT_SCHEME],
    samples,
    store,
    logTime,
    reference,
    repeat,
    rankBy = NEW_RANKING,
  } = options;
  const problem = problemFromOptions(source, options);
  const { parameters } = problem;
  requireFixedAssignments(options.set ?? [], model, axes);
  const settings = readSettings(options, evaluateParameters(model, parameters));
  const schemes = names.map((scheme) => ({ scheme, settings }));
  return {
    ...problem,
    samples,
    store,
    logTime,
    times: options.times,
    measures: options.measure && readMeasures(options.measure),
    schemes,
    sweeps: options.sweep,
    reference,
    repeat,
    rankBy,
    target: options.target,
  };
}

function readMeasures(written: string[]): Record<string, string> {
  const entries = written.map(splitMeasure);
  const repeated = entries.find(([name], index) => entries.findIndex(([other]) => other === name) < index);
  if (repeated) throw new InputError(`Two measures are called "${repeated[0]}". Give each its own name.`);
  return Object.fromEntries(entries);
}

/** The flags that were given, but that none of the planned runs uses. */
export function unusedFlags(experiment: Experiment, axes: SweepAxis[], runs: PlannedRun[]): string[] {
  const given = (settings: ChoiceSettings = {}): string[] =>
    Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : [name]));
  const used = new Set(runs.flatMap(({ spec }) => given(spec.settings)));
  const idle = axes.filter(({ name }) => runs.every(({ point }) => valueAt(point, name) === undefined));
  return [
    ...given(experiment.schemes[0].settings)
      .filter((name) => !used.has(name))
      .map(flagOf),
    ...idle.map(({ name }) => `--sweep ${name}`),
  ];
}

/** `--set` gives numbers, so one that seems to follow a sweep would silently stand still. */
function requireFixedAssignments(assignments: string[], model: Model, axes: SweepAxis[]): void {
  if (assignments.length === 0) return;
  const fixed = Object.entries(readAssignments(assignments, model));
  for (const { name, values } of axes.filter(({ setting }) => !setting)) {
    if (fixed.some(([set]) => set === name))
      throw new InputError(`"${name}" is both set and swept. Leave one out.`);
    for (const value of values.slice(0, 2)) {
      const moved = readAssignments(assignments, model, { [name]: Number(value) });
      const follower = fixed.find(([set, before]) => moved[set] !== before)?.[0];
      if (follower === undefined) continue;
      throw new InputError(
        `--set ${follower} cannot follow the sweep of ${name}. Give that formula on the model's param line.`,
      );
    }
  }
}

/** Each value may use the parameters as the assignments before it have left them. */
function readAssignments(
  assignments: string[],
  model: Model,
  start: Record<string, number> = {},
): Record<string, number> {
  const valuesOf = (given: Record<string, number>): Map<string, number> =>
    evaluateParameters(model, withValues({ model: '' }, given).parameters);
  let overrides = start;
  let parameters: Map<string, number> | undefined;
  for (const assignment of assignments) {
    naming(`--set ${assignment}`, () => {
      const [, name, expression] = /^([^=]+?)\s*=(.+)$/.exec(assignment) ?? [];
      if (!name) throw new InputError('Write name=value, with a point for decimals, as in eps=0.01,a=1/3.');
      overrides = {
        ...overrides,
        [name]: evaluateConstant(expression, parameters ?? valuesOf(start)),
      };
      parameters = valuesOf(overrides);
    });
  }
  return overrides;
}

function readSettings(options: RunOptions, parameters: Map<string, number>): ChoiceSettings {
  const entries = SETTING_NAMES.map((name) => {
    const given = options[name];
    if (typeof given !== 'string' || SETTINGS[name].choices) return [name, given];
    const value = naming(flagOf(name), () => evaluateConstant(given, parameters));
    const problem = settingProblem(name, value);
    if (problem) throw new InputError(problem);
    // An expression stays text, so that it follows a sweep.
    return [name, Number(given) === value ? value : given];
  });
  return Object.fromEntries(entries) as ChoiceSettings;
}
