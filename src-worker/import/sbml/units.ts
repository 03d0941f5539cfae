/** The attributes by which Level 2 Versions 1 and 2 give a kinetic law or a concentration units of its own. */
import { itemsOf } from './document.js';
import { attribute, describe, numberAttribute, quoted, refuse, type Element } from './xml.js';

/** A multiple of a product of base units. */
interface Unit {
  scale: number;
  base: string;
}

const PREDEFINED = new Map<string, [kind: string, exponent: number]>([
  ['substance', ['mole', 1]],
  ['time', ['second', 1]],
  ['volume', ['litre', 1]],
  ['area', ['metre', 2]],
  ['length', ['metre', 1]],
]);
const DERIVED = new Map<string, [kind: string, exponent: number, scale: number]>([
  ['litre', ['metre', 3, 1e-3]],
  ['gram', ['kilogram', 1, 1e-3]],
]);
const SIZES = ['dimensionless', 'length', 'area', 'volume'];

function unitOf(id: string, model: Element): Unit {
  const definition = itemsOf(model, 'listOfUnitDefinitions').find((item) => attribute(item, 'id') === id);
  const [ownKind, ownExponent] = PREDEFINED.get(id) ?? [id, 1];
  const parts = definition
    ? itemsOf(definition, 'listOfUnits').map((unit) => ({
        kind: attribute(unit, 'kind') ?? '',
        exponent: numberAttribute(unit, 'exponent') ?? 1,
        multiple: (numberAttribute(unit, 'multiplier') ?? 1) * 10 ** (numberAttribute(unit, 'scale') ?? 0),
      }))
    : [{ kind: ownKind, exponent: ownExponent, multiple: 1 }];
  let scale = 1;
  const bases = parts.map(({ kind, exponent, multiple }) => {
    const [base, power, size] = DERIVED.get(kind) ?? [kind, 1, 1];
    scale *= (multiple * size) ** exponent;
    return `${base}^${power * exponent}`;
  });
  return { scale, base: bases.sort().join() };
}

/** How many of `to` make one of `from`, or NaN where they measure different things. */
function conversion(from: string, to: string, model: Element): number {
  if (from === to) return 1;
  const [a, b] = [unitOf(from, model), unitOf(to, model)];
  const ratio = Number((a.scale / b.scale).toPrecision(15));
  return a.base === b.base && ratio > 0 && ratio < Infinity ? ratio : NaN;
}

/** What brings a kinetic law to the model's time, and to the substance units of the species that it changes. */
export function lawConversion(
  law: Element,
  reaction: Element,
  species: Element[],
  model: Element,
): { times: number; over: number } {
  const factorOf = (name: string, targets: string[]): number => {
    const given = attribute(law, name);
    if (!given) return 1;
    const [factor = 1, ...others] = targets.map((target) => conversion(given, target, model));
    if (Number.isNaN(factor) || others.some((other) => other !== factor)) {
      const wanted = [...new Set(targets)].map(quoted).join(' and ');
      refuse(law, `${name}=${quoted(given)} in the ${describe(reaction)} cannot be converted to ${wanted}.`);
    }
    return factor;
  };
  const substances = species.map((one) => attribute(one, 'substanceUnits') ?? 'substance');
  return { times: factorOf('substanceUnits', substances), over: factorOf('timeUnits', ['time']) };
}

/** A concentration is an amount over its compartment's size, so the two must have one unit of size. */
export function checkSizeUnits(species: Element, compartment: Element, model: Element): void {
  const given = attribute(species, 'spatialSizeUnits');
  const own =
    attribute(compartment, 'units') ?? SIZES[numberAttribute(compartment, 'spatialDimensions') ?? 3];
  if (!given || conversion(given, own ?? 'volume', model) === 1) return;
  refuse(
    species,
    `spatialSizeUnits=${quoted(given)} of the ${describe(species)} cannot be imported: it differs from the units of the ${describe(compartment)}. Give both the same units.`,
  );
}
