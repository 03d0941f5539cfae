/** Eigenvalues of a Jacobian, as far as the checks of a run need them. */
import type { Pattern } from '../system/jacobian.js';
import { eigenvalues } from './eigenvalues.js';
import { krylovAbscissa } from './krylov.js';
import { SparseLu } from './sparse-lu.js';
import { structureOf } from './structure.js';
import { irregularVector, normalize } from './vectors.js';

/** The most that the cubes of the blocks' sizes may add up to, for all eigenvalues to be computed. */
const DENSE_WORK = 1e6;

/**
 * The slowest rate at which disturbances decay: −max Re λ, to within a quarter. It is not positive if one grows, and
 * NaN if it cannot be found.
 */
export function decayRate(pattern: Pattern, values: Float64Array): number {
  const bound = new Float64Array(1);
  return discBound(pattern, values, bound, 0.75) ? bound[0] : -abscissa(pattern, values, 0);
}

/** max Re λ if that exceeds a positive threshold, 0 if it does not, and NaN if that cannot be found. */
export function growthRateAbove(threshold: number, pattern: Pattern, values: Float64Array): number {
  if (isBoundedBy(threshold, pattern, values)) return 0;
  const rate = abscissa(pattern, values, threshold);
  return rate <= threshold ? 0 : rate;
}

/** max Re λ. Of a large matrix it is found only as well as its side of the threshold needs. */
function abscissa(pattern: Pattern, values: Float64Array, threshold: number): number {
  const { blocks } = structureOf(pattern);
  if (blocks.reduce((work, { length }) => work + length ** 3, 0) > DENSE_WORK)
    return krylovAbscissa(pattern, values, threshold);
  return blocks
    .flatMap((block) => eigenvalues(denseBlock(pattern, values, block)))
    .reduce((rate, { real }) => Math.max(rate, real), -Infinity);
}

/**
 * Gershgorin's discs in the best units: with M the matrix of Jᵢᵢ and |Jᵢⱼ|, all Re λ are below the bound if
 * (bound − M)·u = 1 has a positive solution.
 */
function isBoundedBy(bound: number, pattern: Pattern, values: Float64Array): boolean {
  const shifted = values.map((value) => -Math.abs(value));
  for (const at of pattern.diagonal) shifted[at] = bound - values[at];
  const units = new Float64Array(pattern.size).fill(1);
  const dominates = (): boolean =>
    units.every((unit) => unit > 0) && product(pattern, shifted, units).every((margin) => margin > 0);
  if (dominates()) return true;
  const lu = new SparseLu(pattern);
  if (!lu.factor(shifted)) return false;
  lu.solve(units);
  return dominates();
}

/** Whether a bound on the decay rate that is at least a `share` of it follows without eigenvalues. It is left in `rate`. */
export function discBound(
  { size, rowStart, diagonal }: Pattern,
  values: Float64Array,
  rate: Float64Array,
  share: number,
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
  return bound === weakestDiagonal || (bound >= share * weakestDiagonal && bound > 0);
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
