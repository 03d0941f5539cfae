/**
 * The change of variables for fast reactions. Their columns of S span the fast directions. As many species as that
 * space has dimensions stay as fast variables; each other one that they move gives way to a pool, which they do not.
 */
import { nameAt, signedSum } from '../../language/build.js';
import type { Expression } from '../../language/syntax.js';
import { keyOf, negated, plain, plus, termOf, times, type Monomial } from './monomial.js';
import type { Network, Reaction } from './network.js';
import { EchelonBasis, addMultiple, attempt, type SpeciesWeights } from './tableau.js';

/** species + Σ weight·partner, where the partners are fast. */
export interface Pool {
  species: string;
  partners: SpeciesWeights;
  formula: Expression;
  /** With the fast reactions cancelled, so that their round-off does not move it. */
  rate: Expression;
  isConserved: boolean;
}

export interface Pooling {
  /** The variables that are fast. */
  fast: string[];
  pools: Pool[];
}

/** A negative weight counts as this many entries. */
const NEGATIVE_COST = 1000;

/** Throws `UnlikeWeights` if a variable has two coefficients in it. */
export function columnOf({ changes }: Reaction): SpeciesWeights {
  const column: SpeciesWeights = new Map();
  for (const { variable, coefficient } of changes)
    addMultiple(column, plain(1), new Map([[variable, coefficient]]));
  return column;
}

/** A species that only a conserved total ties to fast ones, such as a free enzyme, follows them. */
export function findPools(network: Network, variables: string[], reactions: Reaction[]): Pooling {
  const vectors = fastBasis([
    ...variables.map((name) => new Map([[name, plain(1)]])),
    ...reactions.map(columnOf),
  ]);
  const rows = rowsOf(network);
  const totals = totalsWith([...vectors.keys()], rows);
  const pools = network.variables.flatMap((species): Pool[] => {
    if (vectors.has(species)) return [];
    const partners = totals(species) ?? partnersOf(species, vectors);
    return partners.size > 0 ? [poolOf(network, species, partners)] : [];
  });
  return { fast: network.variables.filter((name) => vectors.has(name)), pools };
}

/** A basis of the fast directions, by the variable that each makes fast. */
export function fastBasis(directions: SpeciesWeights[]): Map<string, SpeciesWeights> {
  const basis = new EchelonBasis();
  for (const direction of directions) {
    const rest = basis.reduced(direction);
    if (rest.size > 0) basis.add(complexOf(rest), rest);
  }
  return tidied(basis).vectors;
}

/** The weights of the fast variables that, added to another species, give what no fast direction moves. */
export function partnersOf(species: string, basis: Map<string, SpeciesWeights>): SpeciesWeights {
  return new Map(
    [...basis].flatMap(([name, vector]): [string, Monomial][] =>
      vector.has(species) ? [[name, negated(vector.get(species) as Monomial)]] : [],
    ),
  );
}

/** The species that stands alone on its side of a reaction, the product before the reactant. */
function complexOf(column: SpeciesWeights): string {
  const [made, used] = [1, -1].map((sign) =>
    [...column.keys()].filter((name) => sign * (column.get(name) as Monomial).number > 0),
  );
  return (made.length === 0 || (used.length === 1 && made.length > 1) ? used : made)[0];
}

/** Exchanges fast variables while that makes the pools more nearly sums, and shorter. */
function tidied(first: EchelonBasis): EchelonBasis {
  const costOf = ({ vectors }: EchelonBasis): number =>
    [...vectors.values()]
      .flatMap((vector) => [...vector.values()])
      .reduce((cost, { number }) => cost + (number > 0 ? NEGATIVE_COST : 1), 0);
  let [best, cost] = [first, costOf(first)];
  for (let hasImproved = true; hasImproved;) {
    hasImproved = false;
    for (const pivot of [...best.vectors.keys()]) {
      const vector = best.vectors.get(pivot) as SpeciesWeights;
      if ([...vector].every(([name, { number }]) => name === pivot || number < 0)) continue;
      for (const other of vector.keys()) {
        const next = best.exchanged(pivot, other);
        if (costOf(next) >= cost) continue;
        [best, cost, hasImproved] = [next, costOf(next), true];
        break;
      }
    }
  }
  return best;
}

/** The rows of S. A coefficient that cannot be added to another of its reaction gets a column of its own. */
function rowsOf({ variables, reactions }: Network): Map<string, SpeciesWeights> {
  const rows = new Map(variables.map((name): [string, SpeciesWeights] => [name, new Map()]));
  reactions.forEach(({ changes }, index) =>
    changes.forEach(({ variable, coefficient }, at) => {
      const row = rows.get(variable) as SpeciesWeights;
      row.set(row.has(`#${index}`) ? `#${index}.${at}` : `#${index}`, coefficient);
    }),
  );
  return rows;
}

/** For a species whose row is a combination of those of the fast ones, the weights that make its total constant. */
function totalsWith(
  fast: string[],
  rows: Map<string, SpeciesWeights>,
): (species: string) => SpeciesWeights | undefined {
  const isColumn = (key: string): boolean => key.startsWith('#');
  const basis = new EchelonBasis();
  // Each row carries its own name along, which records the combination that it becomes.
  for (const name of fast) {
    const rest = attempt(() =>
      basis.reduced(new Map([...(rows.get(name) as SpeciesWeights), [name, plain(1)]])),
    );
    const pivot = [...(rest?.keys() ?? [])].find(isColumn);
    if (rest && pivot && !attempt(() => (basis.add(pivot, rest), true))) return () => undefined;
  }
  return (species) => {
    const rest = attempt(() => basis.reduced(rows.get(species) as SpeciesWeights));
    return rest && ![...rest.keys()].some(isColumn) ? rest : undefined;
  };
}

function poolOf({ reactions }: Network, species: string, partners: SpeciesWeights): Pool {
  const weights: SpeciesWeights = new Map([[species, plain(1)], ...partners]);
  const terms = reactions.flatMap(({ changes, rate }) => {
    const sums = new Map<string, Monomial>();
    for (const { variable, coefficient } of changes) {
      if (!weights.has(variable)) continue;
      const term = times(weights.get(variable) as Monomial, coefficient);
      const like = sums.get(keyOf(term));
      sums.set(keyOf(term), like ? (plus(like, term) as Monomial) : term);
    }
    return [...sums.values()].filter(({ number }) => number !== 0).map((sum) => termOf(sum, rate));
  });
  return {
    species,
    partners,
    formula: signedSum([...weights].map(([name, weight]) => termOf(weight, nameAt(name)))),
    rate: signedSum(terms),
    isConserved: terms.length === 0,
  };
}
