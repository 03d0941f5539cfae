/**
 * A reaction with fast="true" is at equilibrium at all times, which is ε = 0. Constraints determine as many species as the
 * fast reactions have directions. Each other species that they move is its pool, in amounts, less those.
 */
import { signedSum } from '../../language/build.js';
import type { Expression } from '../../language/syntax.js';
import { monomialOf, plain, termOf, times as product, type Monomial } from '../../system/network/monomial.js';
import { fastBasis, partnersOf } from '../../system/network/pools.js';
import { addMultiple, attempt, type SpeciesWeights } from '../../system/network/tableau.js';
import { binary, call, named, namesIn, number } from '../expressions.js';
import { chain, over, times } from './algebra.js';
import { amountRate, type Change, type Entity, type NetworkEvent } from './network.js';
import { varyingNames } from './start.js';
import type { Symbols } from './symbols.js';
import { describe, flag, refuse } from './xml.js';

/** Species with their weights. */
type Members = [Entity, Monomial][];

interface ConservedTotal {
  entity: Entity;
  members: Members;
  /** It is taken afresh from its members when an event sets one of these. */
  gates: Entity[];
}

const weighted = (members: Members, valueOf: (species: Entity) => Expression): Expression =>
  signedSum(members.map(([species, weight]) => termOf(weight, valueOf(species))));

const amountOf = (species: Entity, value = named(species.name)): Expression => times(species.volume, value);

/** Rewrites the species of the fast reactions, and the events that set them. Returns their columns of S. */
export function equilibrateFastReactions(
  reactions: Entity[],
  events: NetworkEvent[],
  symbols: Symbols,
): Map<string, SpeciesWeights> {
  const fast = new Map(reactions.filter(({ source }) => flag(source, 'fast')).map((own) => [own.name, own]));
  const columns = new Map([...fast.keys()].map((name): [string, SpeciesWeights] => [name, new Map()]));
  if (fast.size === 0) return columns;
  const { entities, names } = symbols;
  const isFast = ({ reaction }: Change): boolean => fast.has(reaction);
  const moved = [...entities.values()].filter(({ changes }) => changes.some(isFast));
  const [{ source: first }] = fast.values();
  const basis =
    attempt(() => {
      fillColumns(columns, moved, symbols);
      return fastBasis([...columns.values()]);
    }) ??
    refuse(first, 'The totals that the fast reactions conserve would need sums of parameters as weights.');

  const pools: ConservedTotal[] = [];
  /** It moves with the slow reactions alone. */
  const addPool = (wanted: string, comment: string, members: Members, gates: Entity[] = []): Expression => {
    const [[{ source }]] = members;
    const slowRateOf = (member: Entity): Expression =>
      amountRate({ ...member, changes: member.changes.filter((change) => !isFast(change)) });
    const driven = members.filter(([member]) => !member.changes.every(isFast));
    const entity: Entity = {
      kind: 'parameter',
      name: names.fresh(wanted),
      source,
      comment,
      changes: [],
      initial: { value: weighted(members, amountOf), source },
      rate: driven.length > 0 ? { value: weighted(driven, slowRateOf), source } : undefined,
    };
    entities.set(entity.name, entity);
    pools.push({ entity, members, gates });
    return named(entity.name);
  };
  for (const species of moved) {
    const { name, changes, source } = species;
    species.isFast = true;
    if (basis.has(name)) {
      const own = changes.filter(isFast);
      const reaction = fast.get(own[0].reaction) as Entity;
      let value = amountRate({ ...species, changes: own });
      const isAlone =
        own.length === 1 &&
        [...(columns.get(reaction.name) as SpeciesWeights).keys()].every(
          (other) => other === name || !basis.has(other),
        );
      const gates = isAlone ? gatesOf(reaction, events, entities) : [];
      if (gates.length > 0) {
        const free = addPool(
          `${name}_free`,
          `the amount of ${name} while ${reaction.name} is off`,
          [[species, plain(1)]],
          gates,
        );
        const isOff = chain(
          'or',
          gates.map((gate) => binary(named(gate.name), '==', number(0))),
        );
        value = call('if', isOff, binary(free, '-', amountOf(species)), value);
      }
      species.constraint = { value, source: reaction.source };
      continue;
    }
    const partners = [...partnersOf(name, basis)].map(([other, weight]): Members[number] => [
      entities.get(other) as Entity,
      weight,
    ]);
    const total = addPool(`${name}_total`, 'an amount that the fast reactions conserve', [
      [species, plain(1)],
      ...partners,
    ]);
    const rest = partners.map(([partner, weight]) => termOf(product(weight, plain(-1)), amountOf(partner)));
    species.assigned = {
      value: over(signedSum([{ sign: 1, value: total }, ...rest]), species.volume),
      source,
    };
  }
  for (const event of events) setPoolsInstead(event, pools);
  for (const species of moved) Object.assign(species, { changes: [], isSetByEvent: false });
  return columns;
}

function fillColumns(columns: Map<string, SpeciesWeights>, moved: Entity[], symbols: Symbols): void {
  const varying = varyingNames(symbols);
  for (const { name, changes, conversionFactor } of moved) {
    for (const { reaction, weight, stoichiometry } of changes) {
      const column = columns.get(reaction);
      if (!column) continue;
      const factors = [stoichiometry ?? [], conversionFactor ? named(conversionFactor) : []].flat();
      const { source } = symbols.entities.get(reaction) as Entity;
      if (factors.some((factor) => [...namesIn(factor)].some((used) => varying.has(used))))
        refuse(
          source,
          `The fast ${describe(source)} has a stoichiometry that changes, so it conserves no total.`,
        );
      const entry = factors.reduce((all, factor) => product(all, monomialOf(factor)), plain(weight));
      addMultiple(column, plain(1), new Map([[name, entry]]));
    }
  }
}

/** The factors of a kinetic law by which events switch it on or off. A reaction that is off has no equilibrium. */
function gatesOf({ assigned }: Entity, events: NetworkEvent[], entities: Map<string, Entity>): Entity[] {
  const factorsOf = (term: Expression): Expression[] =>
    term.kind === 'binary' && term.operator === '*' ? [term.left, term.right].flatMap(factorsOf) : [term];
  const isZero = (value: Expression | undefined): boolean => value?.kind === 'number' && value.value === 0;
  return factorsOf(assigned?.value ?? number(0))
    .flatMap((factor) => (factor.kind === 'name' && entities.get(factor.name)) || [])
    .filter(({ kind, isSetByEvent, rate }) => kind === 'parameter' && isSetByEvent && !rate)
    .filter(
      (gate) =>
        isZero(gate.initial?.value) || events.some(({ assignments }) => isZero(assignments.get(gate))),
    );
}

/** An event that sets a species changes the pools that hold it, and the fast reactions then settle anew. */
function setPoolsInstead(event: NetworkEvent, pools: ConservedTotal[]): void {
  const { assignments, source } = event;
  for (const { entity, members, gates } of pools) {
    if (![...members.map(([species]) => species), ...gates].some((target) => assignments.has(target)))
      continue;
    if (event.delay && event.useValuesFromTriggerTime)
      refuse(
        source,
        `The ${describe(source)} changes a fast reaction with values from before its delay, which is not supported.`,
      );
    assignments.set(
      entity,
      weighted(members, (species) => amountOf(species, assignments.get(species))),
    );
    entity.isSetByEvent = true;
  }
  for (const target of assignments.keys()) if (target.isFast) assignments.delete(target);
}
