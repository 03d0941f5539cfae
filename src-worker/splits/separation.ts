/** How well a choice of fast variables separates the scales, by the Jacobian along a trajectory. */
import { SparseLu } from '../linalg/sparse-lu.js';
import { decayRate, growthUnder, product } from '../linalg/spectrum.js';
import { patternOf, type Pattern } from '../system/jacobian.js';
import { median, type Linearisations } from './trajectory.js';

/** The separations from which a split is good, and from which it holds at all. */
export const [GOOD_SPLIT, FAIR_SPLIT] = [10, 4];
/** At the usual tolerances the series in ε needs about this separation to get there in a few orders. */
export const AMPLE_SPLIT = 100;

export interface Separation {
  /** The factor that an order in ε gains: its median over time. */
  separation: number;
  /** The share of the time for which the fast variables attract, and are clearly faster. */
  share: number;
}

/** A pool, by its slots and present weights. */
export interface NumericPool {
  slot: number;
  partners: { slot: number; weight: number }[];
}

/** With these slots as the fast variables, and these pools in place of their species. */
export function separationWith(
  slots: number[],
  along: Linearisations,
  pools: NumericPool[] = [],
): Separation {
  const separations = separationsOf(slots, pools.length > 0 ? inPools(along, pools) : along);
  return {
    separation: median(separations, along.shares),
    share: along.shares.reduce(
      (sum, share, point) => sum + (separations[point] >= FAIR_SPLIT ? share : 0),
      0,
    ),
  };
}

/** T·J·T⁻¹, where T takes species to pools. */
function inPools(along: Linearisations, pools: NumericPool[]): Linearisations {
  const { size, rowStart, columns } = along.pattern;
  const transformed = (
    values: ArrayLike<number>,
    weigh: (weight: number) => number,
    sign: number,
  ): Float64Array => {
    const dense = new Float64Array(size * size);
    for (let row = 0; row < size; row++)
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) dense[row * size + columns[at]] = values[at];
    const pairs = pools.flatMap(({ slot, partners }) =>
      partners.map((partner) => ({ pool: slot, ...partner })),
    );
    for (const { pool, slot, weight } of pairs)
      for (let i = 0; i < size; i++) dense[pool * size + i] += weigh(weight) * dense[slot * size + i];
    for (const { pool, slot, weight } of pairs)
      for (let i = 0; i < size; i++) dense[i * size + slot] += sign * weigh(weight) * dense[i * size + pool];
    return dense;
  };
  const structure = transformed(
    columns.map(() => 1),
    () => 1,
    1,
  );
  const entries = [...structure.keys()].filter((at) => structure[at] > 0);
  const starts = new Int32Array(size + 1);
  entries.forEach((at, index) => (starts[Math.floor(at / size) + 1] = index + 1));
  const values = along.values.map((own) => {
    const dense = transformed(own, (weight) => weight, -1);
    return Float64Array.from(entries, (at) => dense[at]);
  });
  return {
    ...along,
    values,
    pattern: patternOf(
      starts,
      Int32Array.from(entries, (at) => at % size),
    ),
  };
}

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
