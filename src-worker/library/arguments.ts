/** Callers in plain JavaScript have no compiler to catch a misspelt field, which would pass for a default. */
import { InputError } from '../base/input-error.js';
import { suggest } from '../language/model-error.js';
import { SETTING_NAMES } from '../run/settings.js';
import type { Problem, RunHooks } from '../base/types.js';

type Kind = [description: string, holds: (value: unknown) => boolean];

const isRecord = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === '[object Object]';
const ofType = (description: string, ...types: string[]): Kind => [
  description,
  (value) => types.includes(typeof value),
];
const NAMES: Kind = [
  'an array of names',
  (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
];
const CHECKED_BY_THE_RUN: Kind = ['', () => true];

const isNumbers = (value: unknown): boolean =>
  Array.isArray(value) && Array.from(value).every(Number.isFinite);

function isObservations(given: unknown): boolean {
  const { times, values } = (given ?? {}) as Record<string, unknown>;
  const isColumn = (column: unknown): boolean =>
    Array.isArray(column) && isNumbers(Array.from(column).filter((value) => value !== null));
  return isNumbers(times) && isRecord(values) && Object.values(values).every(isColumn);
}

const PROBLEM: Record<keyof Problem, Kind> = {
  model: ofType("a model's text", 'string'),
  parameters: ['an object of numbers', isRecord],
  initial: ['an object of numbers', isRecord],
  fast: NAMES,
  tEnd: ofType('a number or an expression', 'number', 'string'),
  samples: ofType('a number', 'number'),
  store: NAMES,
  measures: [
    'an object of texts',
    (value) => isRecord(value) && Object.values(value).every((text) => typeof text === 'string'),
  ],
  times: ['an array of numbers', isNumbers],
  observations: [
    '{ times, values }, with an array of numbers or nulls for each name in values',
    isObservations,
  ],
  logTime: ofType('true or false', 'boolean'),
};

const INPUTS = { parameters: PROBLEM.parameters, initial: PROBLEM.initial };

export const checkInputs = (inputs: unknown): void => checkFields('inputs', inputs, INPUTS);

export function checkTable(text: unknown, model: unknown, columns: unknown): void {
  checkFields(
    'arguments',
    { text, model, columns },
    { text: ofType("a table's text", 'string'), model: PROBLEM.model, columns: PROBLEM.measures },
  );
  if (text === undefined || model === undefined)
    throw new InputError("Give the table's text, and then the model's.");
}

export const HOOKS: Record<keyof RunHooks, Kind> = {
  onProgress: ofType('a function', 'function'),
  isCancelled: ofType('a function', 'function'),
};

export const SOLVE_OPTIONS: Record<string, Kind> = {
  scheme: ofType('a name such as "hmm0+1"', 'string'),
  repeat: ofType('a number', 'number'),
  ...Object.fromEntries(SETTING_NAMES.map((name) => [name, CHECKED_BY_THE_RUN])),
  ...HOOKS,
};

export const REDUCE_OPTIONS: Record<string, Kind> = {
  order: ofType('0 or 1', 'number'),
  to: ofType('a format such as "sbml"', 'string'),
  ...HOOKS,
};

export function checkArguments(problem: Problem, options: object, known: Record<string, Kind>): void {
  if (problem?.model === undefined)
    throw new InputError("The problem must be an object with the model's text, as in { model }.");
  checkFields('problem', problem, PROBLEM);
  checkFields('options', options, known);
}

function checkFields(place: string, given: unknown, known: Record<string, Kind>): void {
  if (!isRecord(given)) throw new InputError(`The ${place} must be an object.`);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(known, name)) {
      const names = Object.keys(known);
      const hint = suggest(name, names) || ` The fields are ${names.join(', ')}.`;
      throw new InputError(`"${name}" is not a field of the ${place}.${hint}`);
    }
    const [description, holds] = known[name];
    if (value !== undefined && !holds(value))
      throw new InputError(`${place}.${name} must be ${description}.`);
  }
}
