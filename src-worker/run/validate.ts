import { formatCount } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import { constraintsOnLines } from '../system/constraints.js';
import { lowerProblem } from '../system/lower.js';
import { parseScheme, relevantSettings, type Scheme } from './schemes.js';
import { checkSettings } from './settings.js';
import type { Output, System } from '../system/system.js';
import { requireExactSolution } from '../solvers/manifold/exact.js';
import { inOrder, requireWithin } from './chosen-times.js';
import { checkObservations } from './residuals.js';
import { sampleCount } from './samples.js';
import { storedOutputs } from './stored.js';
import type { Problem, RunSpec, SchemeSettings } from '../base/types.js';

/** More fixed steps than any machine would finish. */
const MAX_STEPS = 1e12;

export interface ValidRun {
  system: System;
  scheme: Scheme;
  settings: SchemeSettings;
  stored: Output[];
  samples: number;
  chosenTimes?: number[];
}

/** Throws an `InputError` for a run that cannot start. */
export function validateRun(spec: RunSpec): ValidRun {
  const choice = validateChoice(spec);
  return validateOn(lowerProblem(spec.problem), spec.problem, choice);
}

export type Choice = Pick<ValidRun, 'scheme' | 'settings'>;

/** The checks that need no model. */
export function validateChoice({ scheme: name, settings: given, repeat = 1 }: RunSpec): Choice {
  const scheme = parseScheme(name);
  const settings = relevantSettings(scheme.name, given);
  checkSettings(scheme.name, settings);
  if (!Number.isSafeInteger(repeat) || repeat < 0)
    throw new InputError('The number of repeats must be a whole number.');
  return { scheme, settings };
}

function requireConstraintSolver(
  system: System,
  { name, row }: Scheme,
  { micro, layerDt }: SchemeSettings,
): void {
  const refuse = (what: string, remedy: string): never => {
    throw new InputError(
      `${what} needs a derivative of every variable, so it cannot solve the ${constraintsOnLines(system, [0])}. ${remedy}`,
    );
  };
  if (row.needsDerivatives) refuse(name, 'Use auto, radau, or an hmm or mgt scheme.');
  if (layerDt !== undefined) refuse('A fixed step in the layer', 'Leave the layer step unset.');
  if (micro === 'euler') refuse('The Euler micro-solver', 'Use newton.');
}

/** The checks that need the problem's system. */
export function validateOn(system: System, problem: Problem, { scheme, settings }: Choice): ValidRun {
  const steps = (system.end - system.start) / (settings.dt ?? Infinity);
  if (steps > MAX_STEPS) {
    throw new InputError(`The step ${settings.dt} would take ${formatCount(steps)} steps. Use a longer one.`);
  }
  if (system.constraints.length > 0) requireConstraintSolver(system, scheme, settings);
  if (scheme.row.needsFastVariables && system.slowCount === system.size) {
    throw new InputError(
      `${scheme.name} needs fast variables, and the model names none. Write an equation as eps*y' = …, add a line "fast y", or use auto. A check of the model finds them.`,
    );
  }
  if (settings.micro === 'exact') requireExactSolution(system);
  const stored = storedOutputs(system.outputs, problem.store);
  checkObservations(system, problem);
  if (problem.times) {
    if (problem.samples !== undefined)
      throw new InputError('Give the output times or a number of samples, not both.');
    const chosenTimes = inOrder(problem.times);
    if (chosenTimes.length === 0) throw new InputError('The list of output times is empty.');
    requireWithin(system, chosenTimes, 'The output time');
    const samples = sampleCount(stored.length, Math.max(2, chosenTimes.length));
    return { system, scheme, settings, stored, samples, chosenTimes };
  }
  if (problem.samples === 0) return { system, scheme, settings, stored: [], samples: 2 };
  return {
    system,
    scheme,
    settings,
    stored,
    samples: sampleCount(stored.length, problem.samples ?? system.samples),
  };
}
