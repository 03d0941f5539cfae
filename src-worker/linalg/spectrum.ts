/** Eigenvalues of a Jacobian, as far as the checks of a run need them. */
import type { Pattern } from '../model/jacobian.js';
import { eigenvalues, type Eigenvalue } from './eigenvalues.js';
import { SparseLu } from './sparse-lu.js';
import { structureOf } from './structure.js';
import { vectors } from './vectors.js';

/** The most that the cubes of the blocks' sizes may add up to, for all eigenvalues to be computed. */
const DENSE_WORK = 4e5;
const KRYLOV_SIZE = 24;

/** The slowest rate at which disturbances decay: −max Re λ, to within a quarter. Not positive if one grows. */
export function decayRate(pattern: Pattern, values: Float64Array): number {
  const bound = new Float64Array(1);
  if (discBound(pattern, values, bound)) return bound[0];
  const { blocks } = structureOf(pattern);
  const isSmall = blocks.reduce((work, { length }) => work + length ** 3, 0) <= DENSE_WORK;
  const found = isSmall
    ? blocks.flatMap((block) => eigenvalues(denseBlock(pattern, values, block)))
    : eigenvaluesNearZero(pattern, values);
  return found.reduce((rate, { real }) => Math.min(rate, -real), Infinity);
}

/** Whether the decay rate follows without an eigenvalue solver, and if so leaves it in `rate`. */
export function discBound(
  { size, rowStart, diagonal }: Pattern,
  values: Float64Array,
  rate: Float64Array,
): boolean {
  if (size === 2 && values.length === 4) {
    const mean = (values[0] + values[3]) / 2;
    const determinant = values[0] * values[3] - values[1] * values[2];
    const spread = Math.sqrt(mean * mean - determinant);
    rate[0] = spread > 0 && mean < 0 ? determinant / (spread - mean) : -mean - (spread || 0);
    return true;
  }
  let bound = Infinity;
  let weakestDiagonal = Infinity;
  for (let row = 0; row < size; row++) {
    const own = -values[diagonal[row]];
    let margin = own + Math.abs(own);
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) margin -= Math.abs(values[at]);
    if (margin < bound) bound = margin;
    if (own < weakestDiagonal) weakestDiagonal = own;
  }
  rate[0] = bound;
  // Gershgorin's discs settle it where the diagonal dominates.
  return bound === weakestDiagonal || (bound >= 0.75 * weakestDiagonal && bound > 0);
}

export function spectralRadius(pattern: Pattern, values: Float64Array): number {
  return growthUnder(pattern.size, (vector) => product(pattern, values, vector));
}

export function product(
  { size, rowStart, columns }: Pattern,
  values: Float64Array,
  vector: Float64Array,
): Float64Array {
  const image = new Float64Array(size);
  for (let row = 0; row < size; row++)
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) image[row] += values[at] * vector[columns[at]];
  return image;
}

/** An estimate of max |λ| of a linear map, from the growth of a vector under it. */
export function growthUnder(size: number, map: (vector: Float64Array) => Float64Array): number {
  const rounds = 40;
  let vector = irregularVector(size);
  let logGrowth = 0;
  for (let round = 0; round < rounds; round++) {
    const growth = normalize((vector = map(vector)));
    if (!(growth > 0)) return 0;
    if (round >= rounds / 2) logGrowth += Math.log(growth);
  }
  return Math.exp(logGrowth / (rounds / 2));
}

export function denseBlock(
  { rowStart, columns }: Pattern,
  values: Float64Array,
  block: number[],
): number[][] {
  const placeOf = new Map(block.map((row, place) => [row, place]));
  return block.map((row) => {
    const dense = block.map(() => 0);
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
      dense[placeOf.get(columns[at]) ?? 0] = values[at];
    return dense;
  });
}

/** Arnoldi's method on the inverse. */
function eigenvaluesNearZero(pattern: Pattern, values: Float64Array): Eigenvalue[] {
  const lu = new SparseLu(pattern);
  if (!lu.factor(values)) return [{ real: 0, imaginary: 0 }];
  const basis = [irregularVector(pattern.size)];
  const hessenberg = vectors(KRYLOV_SIZE + 1, KRYLOV_SIZE);
  let count = 0;
  while (count < KRYLOV_SIZE) {
    const next = basis[count].slice();
    lu.solve(next);
    const length = Math.sqrt(dot(next, next));
    basis.forEach((earlier, row) => {
      const share = (hessenberg[row][count] = dot(earlier, next));
      for (let i = 0; i < next.length; i++) next[i] -= share * earlier[i];
    });
    const rest = (hessenberg[count + 1][count] = normalize(next));
    count = basis.push(next) - 1;
    if (rest < 1e-8 * length) break;
  }
  const inverses = eigenvalues(hessenberg.slice(0, count).map((row) => [...row.subarray(0, count)]));
  const largest = Math.max(...inverses.map(({ real, imaginary }) => Math.hypot(real, imaginary)));
  // Only the outer Ritz values have converged.
  return inverses.flatMap(({ real, imaginary }) => {
    const square = real ** 2 + imaginary ** 2;
    return square < 0.04 * largest ** 2 ? [] : [{ real: real / square, imaginary: -imaginary / square }];
  });
}

function irregularVector(size: number): Float64Array {
  const vector = new Float64Array(size).map((_, i) => Math.sin(1 + i * i));
  normalize(vector);
  return vector;
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

function normalize(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  for (let i = 0; i < vector.length; i++) vector[i] /= length;
  return length;
}
