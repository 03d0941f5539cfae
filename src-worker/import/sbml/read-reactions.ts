import type { Expression } from '../../language/syntax.js';
import { binary, named, number } from '../expressions.js';
import { literal } from './algebra.js';
import { algebraicRulesOf, mayVary } from './algebraic-rules.js';
import { noteOn } from './comments.js';
import { childOf, itemsOf } from './document.js';
import { idOf } from './names.js';
import type { Entity, Formula } from './network.js';
import type { Symbols } from './symbols.js';
import { lawConversion } from './units.js';
import { attribute, describe, flag, numberAttribute, refuse, type Element } from './xml.js';

const SIDES = { listOfReactants: -1, listOfProducts: 1 };

export const referencesOf = (reaction: Element): Element[] => itemsOf(reaction, ...Object.keys(SIDES));

export function localsOf(reaction: Element): Element[] {
  const law = childOf(reaction, 'kineticLaw');
  return law ? itemsOf(law, 'listOfParameters', 'listOfLocalParameters') : [];
}

export function givenValue(source: Element, name: string): Formula | undefined {
  const value = numberAttribute(source, name);
  return value === undefined ? undefined : { value: literal(value), source };
}

/** Gives each reaction its rate and each species its changes, once the rules are read. Returns notes. */
export function readReactions(
  reactions: Entity[],
  model: Element,
  symbols: Symbols,
  level: number,
): string[] {
  const [lawless, guessed, held, converted]: string[][] = [[], [], [], []];
  const hasAlgebraicRules = algebraicRulesOf(model).length > 0;

  const stoichiometryOf = (reference: Element, reaction: Entity): Expression => {
    const entity =
      level === 3 && attribute(reference, 'id') ? symbols.find(idOf(reference), reference) : undefined;
    if (entity && !entity.initial && hasAlgebraicRules && mayVary(entity))
      entity.initial = givenValue(reference, 'stoichiometry') ?? { value: number(1), source: reference };
    if (entity?.assigned || entity?.rate || entity?.initial || entity?.isSetByEvent)
      return named(symbols.use(entity, reference));
    const given =
      symbols.formula(childOf(reference, 'stoichiometryMath')) ?? givenValue(reference, 'stoichiometry');
    if (!given && level === 3) guessed.push(reaction.name);
    const value = given?.value ?? number(1);
    // A quantity, where a parameter could be set without the equations following.
    if (entity) entity.assigned = { value, source: reference };
    return value;
  };

  for (const reaction of reactions) {
    const { source, name } = reaction;
    const law = symbols.formula(childOf(source, 'kineticLaw'), declareLocals(reaction, symbols));
    if (!law) lawless.push(name);
    else {
      const changed = referencesOf(source)
        .map((reference) => symbols.find(attribute(reference, 'species'), reference, 'species').source)
        .filter((species) => !isHeld(species));
      const { times, over } = lawConversion(law.source, source, changed, model);
      if (times !== 1) law.value = binary(law.value, '*', number(times));
      if (over !== 1) law.value = binary(law.value, '/', number(over));
      if (times !== 1 || over !== 1) converted.push(name);
    }
    reaction.assigned = law ?? { value: number(0), source };
    const [reactants, products] = Object.entries(SIDES).map(([list, sign]) =>
      itemsOf(source, list).map((reference) => {
        const species = symbols.find(attribute(reference, 'species'), reference, 'species');
        const stoichiometry = stoichiometryOf(reference, reaction);
        if (flag(species.source, 'constant') && !flag(species.source, 'boundaryCondition'))
          held.push(species.name);
        addChange(species, name, sign, stoichiometry);
        return { species, stoichiometry };
      }),
    );
    const isReversible = attribute(source, 'reversible') === undefined || flag(source, 'reversible');
    reaction.scheme = { reactants, products, isReversible };
  }
  if (reactions.length > 0 && lawless.length === reactions.length)
    refuse(reactions[0].source, 'No reaction has a kinetic law, so the model has no rates to simulate.');
  return [
    ...noteOn('Reactions with no kinetic law have the rate 0', lawless),
    ...noteOn('Kinetic laws are converted from their own timeUnits or substanceUnits in', converted),
    ...noteOn('A missing stoichiometry is taken as 1 in', [...new Set(guessed)]),
    ...noteOn('These react but are marked constant, so they count as boundary species', [...new Set(held)]),
  ];
}

const isHeld = (species: Element): boolean => flag(species, 'boundaryCondition') || flag(species, 'constant');

function declareLocals(reaction: Entity, symbols: Symbols): Map<string, Entity> {
  const locals = new Map<string, Entity>();
  for (const source of localsOf(reaction.source)) {
    if (locals.has(idOf(source))) refuse(source, `The ${describe(source)} is defined twice in its reaction.`);
    const local = symbols.declareLocal(source, reaction.name);
    local.initial = givenValue(source, 'value');
    locals.set(idOf(source), local);
  }
  return locals;
}

function addChange(species: Entity, reaction: string, sign: number, stoichiometry: Expression): void {
  const { changes, source } = species;
  if (isHeld(source)) return;
  const rule = species.assigned ?? species.rate;
  if (rule) {
    const reason = `Both a rule and the reaction "${reaction}" change the ${describe(source)}.`;
    refuse(rule.source, `${reason} SBML allows that only with boundaryCondition="true".`);
  }
  if (stoichiometry.kind !== 'number') {
    changes.push({ reaction, weight: sign, stoichiometry });
    return;
  }
  let weight = sign * stoichiometry.value;
  const last = changes.at(-1);
  if (last?.reaction === reaction && !last.stoichiometry) {
    // Stoichiometries are decimals: 0.3 − 0.1 must be 0.2 for a total to be found.
    weight = Number((weight + last.weight).toPrecision(15));
    changes.pop();
  }
  if (!Number.isFinite(weight)) refuse(source, `The stoichiometry of the ${describe(source)} is too large.`);
  if (weight !== 0) changes.push({ reaction, weight });
}
