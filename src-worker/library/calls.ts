/** The engine's calls with a library's defaults, and with checks that the app's planner makes needless. */
import * as errors from '../run/errors.js';
import * as check from '../reduce/check.js';
import type { ModelCheck } from '../reduce/types.js';
import { reduceProblem } from '../reduce/written/reduce-model.js';
import type { ReducedModel, ReduceOptions } from '../reduce/written/types.js';
import { checkFormat, inFormat } from '../export/model/formats.js';
import { InputError } from '../base/input-error.js';
import * as references from '../analysis/reference.js';
import { observationsIn, type ReadObservations } from '../analysis/data/observations.js';
import { parseModel } from '../language/model.js';
import { withKernels } from '../compile/model-cache.js';
import { timedSolve } from '../run/timing.js';
import type { Problem, ReferenceResult, RunHooks, RunResult, SchemeSettings } from '../base/types.js';
import {
  checkArguments,
  checkInputs,
  checkTable,
  HOOKS,
  REDUCE_OPTIONS,
  SOLVE_OPTIONS,
} from './arguments.js';

const DEFAULT_SCHEME = 'auto';

export interface SolveOptions extends SchemeSettings, RunHooks {
  /** `auto`, which is the default, `hmmK`, `hmmK+L`, `rk4`, `rk8` or `radau`. */
  scheme?: string;
  /** Solve at least this many more times, to report a steady `cost.seconds`. By default 0. */
  repeat?: number;
}

/** Solves a problem on this thread. Bad input throws an `InputError`; a numerical failure is a result. */
export function solve(problem: Problem, options: SolveOptions = {}): RunResult {
  checkArguments(problem, options, SOLVE_OPTIONS);
  const { scheme = DEFAULT_SCHEME, repeat = 0, onProgress, isCancelled, ...settings } = options;
  return timedSolve({ problem, scheme, settings, repeat }, { onProgress, isCancelled });
}

/** Values for one solve. Each replaces the problem's value of that name. */
export type Inputs = Pick<Problem, 'parameters' | 'initial'>;

export interface CompiledProblem {
  solve(inputs?: Inputs, options?: SolveOptions): RunResult;
}

/** Checks and compiles a problem, to be solved at many values. A scheme adds its own code at its first solve. */
export function compile(problem: Problem): CompiledProblem {
  checkArguments(problem, {}, {});
  const own = structuredClone(problem);
  withKernels(own, DEFAULT_SCHEME, () => {});
  return {
    solve(inputs = {}, options) {
      checkInputs(inputs);
      const parameters = { ...own.parameters, ...inputs.parameters };
      return solve({ ...own, parameters, initial: { ...own.initial, ...inputs.initial } }, options);
    },
  };
}

/** Solves the full system as tightly as double precision allows, and estimates the error that is left. */
export function solveReference(problem: Problem, hooks: RunHooks = {}): ReferenceResult {
  checkArguments(problem, hooks, HOOKS);
  return references.solveReference(problem, hooks);
}

/** Reads a table for a problem's `observations`. `columns` assigns headings to variables, to `t`, or to '' for none. */
export function readObservations(
  text: string,
  model: string,
  columns: Record<string, string> = {},
): ReadObservations {
  checkTable(text, model, columns);
  return observationsIn({ text, columns }, parseModel(model));
}

/** Checks and reductions choose their own samples and spans. */
const withoutOutput = ({ times: _times, observations: _observations, ...problem }: Problem): Problem =>
  problem;

/** Follows a model's trajectory, and says which variables are fast and how far a reduction can be trusted. */
export function checkModel(problem: Problem, hooks: RunHooks = {}): ModelCheck {
  checkArguments(problem, hooks, HOOKS);
  return check.checkModel(withoutOutput(problem), hooks);
}

/** Writes a model without its fast variables, and measures its error by running it. */
export function reduceModel(problem: Problem, options: ReduceOptions & RunHooks = {}): ReducedModel {
  checkArguments(problem, options, REDUCE_OPTIONS);
  const { order = 0, to = 'mgt', ...hooks } = options;
  checkFormat(to);
  return inFormat(reduceProblem(withoutOutput(problem), order, hooks), to);
}

/** Measures a run against the finished reference of the same problem. */
export function measureError(run: RunResult, reference: ReferenceResult): errors.MeasuredError {
  if (reference.uncertainty === undefined)
    throw new InputError('The second argument must be a result of solveReference.');
  if (reference.status !== 'ok')
    throw new InputError(`The reference is of no use, since its status is "${reference.status}".`);
  const difference = differenceOf(run, reference);
  if (difference) throw new InputError(`The run and the reference differ in ${difference}.`);
  return errors.measureError(run, reference);
}

function differenceOf(run: RunResult, reference: RunResult): string | undefined {
  const parameter = Object.keys({ ...run.parameters, ...reference.parameters }).find(
    (name) => run.parameters[name] !== reference.parameters[name],
  );
  if (parameter) return `the parameter "${parameter}"`;
  if (run.tStart !== reference.tStart || run.tEnd !== reference.tEnd) return 'their time span';
  if (run.slow.some((name) => !Object.hasOwn(reference.final, name))) return 'their variables';
  if (run.series.times.some((time, i) => time !== reference.series.times[i])) return 'their sample times';
  const stored = new Set(reference.series.columns.map(({ name }) => name));
  if (run.series.columns.some(({ name }) => !stored.has(name))) return 'what they store';
  return undefined;
}
