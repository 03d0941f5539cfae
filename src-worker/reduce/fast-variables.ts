/** Finds the variables whose elimination the Jacobian along a trajectory justifies best. */
import { groupBy } from '../base/group-by.js';
import { SparseLu } from '../linalg/sparse-lu.js';
import { decayRate, growthUnder, product } from '../linalg/spectrum.js';
import { patternOf, type Pattern } from '../system/jacobian.js';
import type { Split } from './types.js';

/** Only the widest gaps between the variables' own rates are examined. */
const MAX_CANDIDATES = 6;
/** A split holds where its separation is at least this. */
const HOLDING = 4;

/** The Jacobian at points of a trajectory, with the share of the time that each stands for. */
export interface Linearisations {
  pattern: Pattern;
  values: Float64Array[];
  shares: number[];
  span: number;
}

/** The best split, however poor. A family stays together. */
export function bestSplit(names: string[], along: Linearisations): Split | undefined {
  const rates = along.values.map((values) => ownRates(along.pattern, values));
  const familyOf = (slot: number): string => names[slot].split('[')[0];
  const groups = groupBy([...names.keys()], familyOf)
    .map((slots) => {
      const slowest = rates.map((own) => slots.reduce((least, slot) => Math.min(least, own[slot]), Infinity));
      return { slots, rate: median(slowest, along.shares) + 1 / along.span };
    })
    .sort((a, b) => b.rate - a.rate);
  const cuts = groups
    .slice(1)
    .map(({ rate }, index) => ({ count: index + 1, gap: groups[index].rate / rate }))
    .sort((a, b) => b.gap - a.gap);
  const splits = cuts.slice(0, MAX_CANDIDATES).map(({ count }): Split => {
    const fast = groups.slice(0, count).sort((a, b) => a.slots[0] - b.slots[0]);
    const separations = separationsOf(
      fast.flatMap(({ slots }) => slots),
      along,
    );
    return {
      fast: fast.map(({ slots }) => familyOf(slots[0])),
      separation: median(separations, along.shares),
      share: along.shares.reduce((sum, share, point) => sum + (separations[point] >= HOLDING ? share : 0), 0),
    };
  });
  return splits.sort((a, b) => b.separation - a.separation)[0];
}

/** The median separation with these slots as the fast variables. */
export const separationWith = (slots: number[], along: Linearisations): number =>
  median(separationsOf(slots, along), along.shares);

/** √Σₖ|JᵢₖJₖᵢ|: free of units, and large also for a fast pair whose diagonal is zero. */
export function ownRates({ size, rowStart, columns }: Pattern, values: Float64Array): Float64Array {
  const entries = new Map<number, number>();
  const squares = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const column = columns[at];
      if (column >= row) entries.set(row * size + column, values[at]);
      const loop = Math.abs(values[at] * (entries.get(column * size + row) ?? 0));
      squares[row] += loop;
      if (column !== row) squares[column] += loop;
    }
  }
  return squares.map(Math.sqrt);
}

function median(values: number[], shares: number[]): number {
  let below = 0;
  const ascending = [...values.keys()].sort((a, b) => values[a] - values[b]);
  return values[ascending.find((point) => (below += shares[point]) >= 0.5) ?? ascending[0]];
}

/**
 * At each point, the factor that an order in ε gains; 0 where the fast variables do not attract. The fast decay must
 * outrun the reduced motion, and the fast variables' lag must hardly act back on the slow ones. A fast reversible
 * reaction has a gap in its eigenvalues, but fails the second test.
 */
function separationsOf(slots: number[], { pattern, values: all, span }: Linearisations): number[] {
  const { size, rowStart, columns } = pattern;
  const placeOf = new Map(slots.map((slot, place) => [slot, place]));
  const entriesOf = (row: number): number[] =>
    Array.from({ length: rowStart[row + 1] - rowStart[row] }, (_, at) => rowStart[row] + at);
  const rows = slots.map((row) => entriesOf(row).filter((at) => placeOf.has(columns[at])));
  const [entries, starts] = [rows.flat(), new Int32Array(rows.length + 1)];
  rows.forEach(({ length }, row) => (starts[row + 1] = starts[row] + length));
  const own = patternOf(
    starts,
    Int32Array.from(entries, (at) => placeOf.get(columns[at]) ?? 0),
  );
  const lu = new SparseLu(own);

  return all.map((values) => {
    const block = Float64Array.from(entries, (at) => values[at]);
    const decay = decayRate(own, block);
    if (!(decay > 0 && lu.factor(block))) return 0;
    const times = (vector: Float64Array): Float64Array => product(pattern, values, vector);
    const slowPart = (vector: Float64Array): Float64Array =>
      vector.map((value, slot) => (placeOf.has(slot) ? 0 : value));
    // g_y⁻¹ on the fast part.
    const solved = (vector: Float64Array): Float64Array => {
      const fast = Float64Array.from(slots, (slot) => vector[slot]);
      lu.solve(fast);
      return new Float64Array(size).map((_, slot) => fast[placeOf.get(slot) ?? -1] ?? 0);
    };
    const reduced = growthUnder(size, (vector) => {
      const slow = slowPart(vector);
      const response = solved(times(slow));
      return slowPart(times(slow.map((value, slot) => value - response[slot])));
    });
    const feedback = growthUnder(size, (vector) => slowPart(times(solved(solved(times(slowPart(vector)))))));
    return 1 / Math.max(Math.max(reduced, 1 / span) / decay, feedback);
  });
}
