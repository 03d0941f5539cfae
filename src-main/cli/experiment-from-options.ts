import { InputError, naming } from '../../src-worker/input-error.js';
import type { Model } from '../../src-worker/model/model.js';
import { evaluateConstant, evaluateParameters } from '../../src-worker/model/parameters.js';
import type { Problem, SchemeSettings } from '../../src-worker/run/types.js';
import type { Experiment, PlannedRun } from '../runs/types.js';
import type { ModelSource } from './model-source.js';
import { DEFAULT_SCHEMES, type ProblemOptions, type RunOptions } from './run-options.js';

const EXPRESSION_SETTINGS = ['dt', 'eta', 'layerDt', 'microStep', 'tol'] as const;

export function problemFromOptions(
  { text, model }: ModelSource,
  { set = [], fast, tEnd }: ProblemOptions,
): Problem {
  return { model: text, parameters: readAssignments(set, model), fast, tEnd };
}

export function experimentFromOptions(source: ModelSource, options: RunOptions): Experiment {
  const { model } = source;
  const { fast, samples, reference, repeat } = options;
  const problem = problemFromOptions(source, options);
  const { parameters } = problem;
  const settings = readSettings(options, evaluateParameters(model, parameters));
  const hasFast = fast !== undefined || model.variables.some((variable) => variable.fast);
  const names = options.scheme ?? (hasFast ? DEFAULT_SCHEMES : ['radau']);
  const schemes = names.map((scheme) => ({ scheme, settings }));
  return { ...problem, samples, schemes, reference, repeat };
}

/** The flags that were given, but that none of the planned runs uses. */
export function unusedFlags(experiment: Experiment, runs: PlannedRun[]): string[] {
  const given = (settings: SchemeSettings = {}): string[] =>
    Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : [flagOf(name)]));
  const used = new Set(runs.flatMap(({ spec }) => given(spec.settings)));
  return given(experiment.schemes[0].settings).filter((flag) => !used.has(flag));
}

/** Each value may use the parameters as the assignments before it have left them. */
function readAssignments(assignments: string[], model: Model): Record<string, number> {
  let overrides: Record<string, number> = {};
  let parameters: Map<string, number> | undefined;
  for (const assignment of assignments) {
    naming(`--set ${assignment}`, () => {
      const [, name, expression] = /^([^=]+?)\s*=(.+)$/.exec(assignment) ?? [];
      if (!name) throw new InputError('Write name=value, with a point for decimals, as in eps=0.01,a=1/3.');
      overrides = {
        ...overrides,
        [name]: evaluateConstant(expression, parameters ?? evaluateParameters(model)),
      };
      parameters = evaluateParameters(model, overrides);
    });
  }
  return overrides;
}

function readSettings(options: RunOptions, parameters: Map<string, number>): SchemeSettings {
  const { ratio, degree, micro, microSteps, derivative, correct } = options;
  const settings: SchemeSettings = { ratio, degree, micro, microSteps, derivative, correct };
  for (const name of EXPRESSION_SETTINGS) {
    const text = options[name];
    if (text !== undefined) settings[name] = naming(flagOf(name), () => evaluateConstant(text, parameters));
  }
  return settings;
}

function flagOf(setting: string): string {
  return `--${setting.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
