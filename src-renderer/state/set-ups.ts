/** How an experiment's set-up stands to its model, and to another set-up. */
import type { Experiment, SchemeChoice } from '../../src-main/runs/types.js';
import { namesFast } from '../../src-worker/language/model.js';
import { formatExactly, formatNumber } from '../../src-worker/base/format.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { evaluateParameters } from '../../src-worker/system/parameters.js';
import { attempt } from '../platform/attempt.js';
import { overridesOf } from './tried-values.js';

type SetUp = Omit<Experiment, 'model'>;

/** A multigrid scheme between the two direct ones that it combines, and the one that needs only a tolerance. */
const REDUCED_SCHEMES = ['hmm0', 'hmm0+1', 'hmm1', 'mgt'].map((scheme) => ({ scheme }));
const FULL_SCHEMES = ['radau', 'auto'].map((scheme) => ({ scheme }));

export function firstSchemes(isReducible: boolean): SchemeChoice[] {
  return isReducible ? [...REDUCED_SCHEMES, ...FULL_SCHEMES] : FULL_SCHEMES;
}

/** The order of fields does not count, and an empty field is an absent one. */
function canonical(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const fields = Object.entries(value)
    .map(([name, field]) => [name, canonical(field)] as const)
    .filter(([, field]) => field !== undefined)
    .sort(([a], [b]) => a.localeCompare(b));
  return fields.length > 0 ? fields : undefined;
}

export function isSameSetUp<Part>(a: Part, b: Part): boolean {
  return JSON.stringify(canonical(a)) === JSON.stringify(canonical(b));
}

/** The first schemes follow the model. The user's own stay, and gain reduced ones when these become possible. */
export function schemesFollowing(
  schemes: SchemeChoice[],
  model: Model,
  lastRunModel?: Model,
): SchemeChoice[] {
  const isReducible = namesFast(model);
  if (isSameSetUp(schemes, firstSchemes(!isReducible))) return firstSchemes(isReducible);
  if (!isReducible || !lastRunModel || namesFast(lastRunModel)) return schemes;
  return [
    ...REDUCED_SCHEMES.filter((added) => !schemes.some(({ scheme }) => scheme === added.scheme)),
    ...schemes,
  ];
}

/** Whether the set-up poses just the problem of the model with these values. */
export function posesProblem(setUp: SetUp, model: Model, values: Record<string, number>): boolean {
  const { parameters, initial } = overridesOf(Object.entries(values));
  if (
    setUp.fast ||
    !isSameSetUp(setUp.initial, initial) ||
    setUp.tEnd !== undefined ||
    setUp.sweeps?.some(({ name }) => model.parameters.has(name) || name.endsWith('(0)'))
  )
    return false;
  const [own, wanted] = [setUp.parameters, parameters].map(
    (overrides) => attempt(() => [...evaluateParameters(model, overrides)]).value,
  );
  return own && wanted ? isSameSetUp(own, wanted) : isSameSetUp(setUp.parameters, parameters);
}

/** Each number that the set-up puts in place of the model's, as "eps = 0.5 (model: 0.01)" or "x(0) = 2". */
export function describeOverrides(
  { parameters = {}, initial = {}, sweeps = [] }: SetUp,
  model: Model,
): string[] {
  const written = evaluateParameters(model);
  const isSwept = (name: string): boolean => sweeps.some((sweep) => sweep.name === name);
  const starts = Object.entries(initial).flatMap(([name, value]) =>
    isSwept(`${name}(0)`) ? [] : `${name}(0) = ${formatNumber(value, 4)}`,
  );
  const changed = Object.entries(parameters).flatMap(([name, value]) => {
    const own = written.get(name);
    if (own === undefined || own === value || isSwept(name)) return [];
    const rounded = [value, own].map((number) => formatNumber(number, 4));
    const [given, usual] = rounded[0] === rounded[1] ? [value, own].map(formatExactly) : rounded;
    return `${name} = ${given} (model: ${usual})`;
  });
  return [...changed, ...starts];
}
