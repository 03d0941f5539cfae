/** Conservation laws: the left null space of the stoichiometric matrix, in exact arithmetic. */

/** The work, in 64-bit words written, after which the search gives up. */
const MAX_WORK = 5_000_000;

type IntegerVector<Key> = Map<Key, bigint>;

interface EchelonRow {
  entries: IntegerVector<string>;
  /** The multiples of the given rows whose sum this is. */
  multiples: IntegerVector<number>;
}

/** Whole weights of rows, by their index, whose sum is zero. The `dependent` row's weight is positive. */
export interface Law {
  dependent: number;
  weights: Map<number, number>;
}

/**
 * One law for each row that is a combination of earlier ones. A law holds no other dependent row.
 * Entries count as the decimals that they print as. Of a huge matrix only some laws are found.
 */
export function conservationLaws(rows: [column: string, entry: number][][]): {
  laws: Law[];
  isComplete: boolean;
} {
  const laws: Law[] = [];
  const pivots = new Map<string, { row: EchelonRow; rank: number }>();
  // Pivots in rare columns keep the rows sparse.
  const counts = new Map<string, number>();
  for (const [column] of rows.flat()) counts.set(column, (counts.get(column) ?? 0) + 1);
  let [work, isComplete] = [0, true];
  for (const [index, given] of rows.entries()) {
    const row = wholeRow(given, index);
    for (const [column] of given) counts.set(column, (counts.get(column) ?? 0) - 1);
    for (;;) {
      // A pivot row holds no column of an earlier pivot, so taking the earliest first ends.
      const column = least(row.entries.keys(), (key) => pivots.get(key)?.rank ?? Infinity);
      const pivot = column === undefined ? undefined : pivots.get(column);
      if (column === undefined || !pivot) break;
      work += eliminate(row, pivot.row, column);
      if (work > MAX_WORK) return { laws, isComplete: false };
    }
    const column = least(row.entries.keys(), (key) => counts.get(key) ?? 0);
    if (column !== undefined) {
      pivots.set(column, { row, rank: index });
      continue;
    }
    const sign = Math.sign(Number(row.multiples.get(index)));
    const weights = new Map([...row.multiples].map(([key, value]) => [key, sign * Number(value)]));
    if ([...weights.values()].every(Number.isFinite)) laws.push({ dependent: index, weights });
    else isComplete = false;
  }
  return { laws, isComplete };
}

function least<Key>(keys: Iterable<Key>, cost: (key: Key) => number): Key | undefined {
  let [best, lowest]: [Key | undefined, number] = [undefined, Infinity];
  for (const key of keys) if (cost(key) < lowest) [best, lowest] = [key, cost(key)];
  return best;
}

function wholeRow(given: [string, number][], index: number): EchelonRow {
  const decimals = given.map(([column, entry]) => {
    const [mantissa, exponent] = entry.toExponential().split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return { column, digits: BigInt(whole + fraction), power: Number(exponent) - fraction.length };
  });
  const shift = decimals.reduce((most, { power }) => Math.max(most, -power), 0);
  const row: EchelonRow = { entries: new Map(), multiples: new Map([[index, 10n ** BigInt(shift)]]) };
  for (const { column, digits, power } of decimals)
    add(row.entries, column, digits * 10n ** BigInt(power + shift));
  return row;
}

function add<Key>(vector: IntegerVector<Key>, key: Key, value: bigint): void {
  const sum = (vector.get(key) ?? 0n) + value;
  if (sum === 0n) vector.delete(key);
  else vector.set(key, sum);
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** Clears a column of the row without fractions, and returns the work that it took. */
function eliminate(row: EchelonRow, pivot: EchelonRow, column: string): number {
  const [own, theirs] = [row, pivot].map(({ entries }) => entries.get(column) ?? 0n);
  let divisor = 0n;
  const combine = <Key>(target: IntegerVector<Key>, source: IntegerVector<Key>): void => {
    for (const [key, value] of target) target.set(key, value * theirs);
    for (const [key, value] of source) add(target, key, -own * value);
    for (const value of target.values()) if (divisor !== 1n) divisor = gcd(value, divisor);
  };
  combine(row.entries, pivot.entries);
  combine(row.multiples, pivot.multiples);
  const vectors: IntegerVector<string | number>[] = [row.entries, row.multiples];
  if (divisor > 1n)
    for (const vector of vectors) for (const [key, value] of vector) vector.set(key, value / divisor);
  const words = Math.ceil((own * theirs).toString(16).length / 16);
  return words * (row.entries.size + row.multiples.size + pivot.entries.size);
}
