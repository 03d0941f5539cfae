/** The distance between 1 and the next number. */
export const PRECISION = Number.EPSILON;

/** A number this far below another, some hundreds of roundings, may be nothing but the other's round-off. */
export const NEGLIGIBLE = 1e-13;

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

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Scales a vector to length 1, and returns the length that it had. */
export function normalize(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  for (let i = 0; i < vector.length; i++) vector[i] /= length;
  return length;
}

/** A fixed unit vector with no structure, so that it has a part in every mode. */
export function irregularVector(size: number): Float64Array {
  const vector = new Float64Array(size).map((_, i) => Math.sin(1 + i * i));
  normalize(vector);
  return vector;
}
