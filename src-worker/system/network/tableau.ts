import { keyOf, negated, plain, plus, times, type Monomial } from './monomial.js';

export type SpeciesWeights = Map<string, Monomial>;

/** Thrown where a combination would need a sum of different constants as a weight. */
export class UnlikeWeights extends Error {}

/** Nothing where that happens. */
export function attempt<Result>(combine: () => Result): Result | undefined {
  try {
    return combine();
  } catch (error) {
    if (error instanceof UnlikeWeights) return undefined;
    throw error;
  }
}

/** Adds factor·source to the target. */
export function addMultiple(target: SpeciesWeights, factor: Monomial, source: SpeciesWeights): void {
  for (const [name, entry] of source) {
    const term = times(factor, entry);
    const sum = target.has(name) ? plus(target.get(name) as Monomial, term) : term;
    if (!sum) throw new UnlikeWeights(name);
    if (sum.number === 0) target.delete(name);
    else target.set(name, sum);
  }
}

/** A basis in reduced echelon form: each vector is 1 at its own pivot, and 0 at those of the others. */
export class EchelonBasis {
  vectors = new Map<string, SpeciesWeights>();

  /** What is left of a vector once the basis is taken out of it. */
  reduced(vector: SpeciesWeights): SpeciesWeights {
    const rest = new Map(vector);
    for (const [name, entry] of vector) {
      const own = this.vectors.get(name);
      if (own) addMultiple(rest, negated(entry), own);
    }
    return rest;
  }

  /** `vector` is reduced already. Vectors are replaced and never changed, so a copy of the map is a copy of the basis. */
  add(pivot: string, vector: SpeciesWeights): void {
    const unit: SpeciesWeights = new Map();
    addMultiple(unit, times(plain(1), vector.get(pivot) as Monomial, -1), vector);
    for (const [name, other] of this.vectors) {
      const entry = other.get(pivot);
      if (!entry) continue;
      const cleared = new Map(other);
      addMultiple(cleared, negated(entry), unit);
      this.vectors.set(name, cleared);
    }
    this.vectors.set(pivot, unit);
  }

  /** The same space, with another entry of one vector as its pivot. */
  exchanged(pivot: string, other: string): EchelonBasis {
    const next = new EchelonBasis();
    next.vectors = new Map(this.vectors);
    next.vectors.delete(pivot);
    next.add(other, this.vectors.get(pivot) as SpeciesWeights);
    return next;
  }
}

/** Equal for vectors that are multiples of one another. */
export function directionOf(vector: SpeciesWeights): string {
  const entries = [...vector].sort(([a], [b]) => (a < b ? -1 : 1));
  return entries
    .map(([name, entry]) => {
      const ratio = times(entry, entries[0][1], -1);
      return `${name} ${ratio.number.toPrecision(10)} ${keyOf(ratio)}`;
    })
    .join(';');
}
