/** SBML does not say which value an algebraic rule determines, so rules and values are matched. */
import { matchRows } from '../../base/matching.js';
import type { Expression } from '../../language/syntax.js';
import { binary, namesIn, number, unary } from '../expressions.js';
import { noteOn } from './comments.js';
import { itemsOf } from './document.js';
import { startFormulaOf, type Entity, type Formula } from './network.js';
import type { Symbols } from './symbols.js';
import { attribute, describe, flag, refuse, tagOf, type Element } from './xml.js';

/** Unlike 0, it may stand in a divisor or a logarithm. */
const DEFAULT_GUESS = 1;

export const algebraicRulesOf = (model: Element): Element[] =>
  itemsOf(model, 'listOfRules').filter((rule) => tagOf(rule) === 'algebraicRule');

/** Level 2 takes a species to vary unless it says otherwise, and anything else to be constant. */
export const mayVary = ({ kind, source }: Entity): boolean =>
  attribute(source, 'constant') === undefined ? kind === 'species' : !flag(source, 'constant');

const isFree = (entity: Entity): boolean =>
  entity.kind !== 'reaction' &&
  entity.kind !== 'rate' &&
  mayVary(entity) &&
  !(entity.assigned ?? entity.rate ?? entity.isSetByEvent) &&
  entity.changes.length === 0;

/** What the names lead to, the nearest first. */
function reachedFrom(
  names: Iterable<string>,
  entities: Map<string, Entity>,
  next: (entity: Entity) => Iterable<string>,
): Entity[] {
  const reached = new Set(names);
  const found: Entity[] = [];
  for (const name of reached) {
    const entity = entities.get(name);
    if (!entity) continue;
    found.push(entity);
    for (const used of next(entity)) reached.add(used);
  }
  return found;
}

const namesOf = (formula: Formula | undefined): string[] => (formula ? [...namesIn(formula.value)] : []);

/** Gives each rule to a value that nothing else sets, once the other rules, the events and the reactions are read. Returns notes. */
export function readAlgebraicRules(model: Element, symbols: Symbols): string[] {
  const { entities } = symbols;
  const rules = algebraicRulesOf(model).flatMap((rule) => symbols.formula(rule) ?? []);
  const all = [...entities.values()];
  const indexOf = new Map(all.map((entity, index) => [entity, index]));
  const choices = rules.map((rule) =>
    reachedFrom(namesOf(rule), entities, ({ assigned, rate, volume }) =>
      // An amount's concentration follows its compartment.
      assigned ? namesOf(assigned) : volume && !rate ? [volume] : [],
    )
      .filter(isFree)
      // A value that the file leaves open is the likelier unknown.
      .sort((a, b) => Number(!!a.initial) - Number(!!b.initial))
      .map((entity) => indexOf.get(entity) as number),
  );
  const { columnOf, crowded } = matchRows(choices);
  if (crowded) {
    refuse(
      rules[crowded[0]].source,
      'This algebraic rule has no value left to determine: each in it is constant, or is set by a reaction, an event or another rule. The model is overdetermined, or has an index above 1.',
    );
  }
  rules.forEach((rule, row) => {
    const entity = all[columnOf[row]];
    entity.constraint = rule;
    entity.initial ??= { value: number(DEFAULT_GUESS), source: entity.source };
  });
  const spare = [...new Set(choices.flat())]
    .map((index) => all[index])
    .filter(({ constraint }) => !constraint);
  return [
    ...noteOn(
      'Algebraic rules determine these, so their initial values are only first guesses',
      Array.from(columnOf, (index) => all[index].name),
    ),
    ...noteOn(
      'A rule could also determine these, which are held constant instead',
      spare.map(({ name }) => name),
    ),
  ];
}

/** Rules hold at the start too. Where other initial values rest on a constrained one, a guess will not do for it. */
export function solveNeededStarts(entities: Map<string, Entity>): void {
  const isRuled = ({ constraint, isFast }: Entity): boolean => constraint !== undefined && !isFast;
  const needed = [...entities.values()]
    .filter((entity) => !isRuled(entity) && (entity.isFast || !entity.assigned))
    .flatMap(({ initial, volume, rate }) => [...namesOf(initial), ...(volume && !rate ? [volume] : [])]);
  // Fast reactions are run to find their guesses, which a closed form improves.
  for (const entity of [...entities.values()].some(({ isFast }) => isFast) ? entities.values() : []) {
    const rule = isRuled(entity) ? entity.constraint : undefined;
    const value = rule && isolated(entity.name, rule.value, number(0));
    const isConstant = (name: string): boolean =>
      !entities.get(name)?.constraint && !entities.get(name)?.assigned;
    if (value && [...namesIn(value)].every(isConstant)) needed.push(entity.name);
  }
  reachedFrom(needed, entities, (entity) => {
    if (isRuled(entity)) {
      const { value: rule, source } = entity.constraint as Formula;
      const value =
        isolated(entity.name, rule, number(0)) ??
        refuse(
          source,
          `Other initial values rest on the ${describe(entity.source)}, and this rule cannot be solved for it in closed form.`,
        );
      entity.initial = { value, source };
    }
    return namesOf(startFormulaOf(entity));
  });
}

/** Solves `side = other` for a name that stands in `side` once, under sums, products and quotients alone. */
function isolated(name: string, side: Expression, other: Expression): Expression | undefined {
  if (side.kind === 'name') return side.name === name ? other : undefined;
  if (side.kind === 'unary' && side.operator === '-') return isolated(name, side.operand, unary('-', other));
  if (side.kind !== 'binary') return undefined;
  const { left, operator, right } = side;
  const isLeft = namesIn(left).has(name);
  if (isLeft === namesIn(right).has(name)) return undefined;
  const [inner, rest] = isLeft ? [left, right] : [right, left];
  if (operator === '+') return isolated(name, inner, binary(other, '-', rest));
  if (operator === '*') return isolated(name, inner, binary(other, '/', rest));
  if (operator === '-')
    return isolated(name, inner, isLeft ? binary(other, '+', rest) : binary(rest, '-', other));
  if (operator === '/')
    return isolated(name, inner, isLeft ? binary(other, '*', rest) : binary(rest, '/', other));
  return undefined;
}
