/** The distance between 1 and the next number. */
export const PRECISION = Number.EPSILON;

/** Keeps a divisor away from zero without disturbing any number that a model can mean. */
export const TINY = 1e-290;

/** Copies the entries from `first` up to `end`. For a few entries a loop is far quicker than `set`. */
export function copy(from: Float64Array, to: Float64Array, first: number, end: number): void {
  for (let i = first; i < end; i++) to[i] = from[i];
}

/** The index of the first entry that is infinite or NaN, or −1. */
export function firstNotFinite(values: Float64Array, count = values.length): number {
  for (let i = 0; i < count; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

export const vectors = (count: number, length: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(length));
