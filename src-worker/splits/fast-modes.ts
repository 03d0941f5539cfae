/**
 * Which directions make the Jacobian's fast modes, as in computational singular perturbation (Lam and Goussis 1994).
 * For a rate σ within a gap, M = (J − σ)⁻¹ inverts J on the fast modes and is small beside J⁻¹ on the slow ones. So ρᵀM·s is
 * the number of fast modes that the part s·ρᵀ of J accounts for, in any units, and no eigenvector is needed.
 */
import { eigenvalues } from '../linalg/eigenvalues.js';
import { SparseLu } from '../linalg/sparse-lu.js';
import { denseBlock } from '../linalg/spectrum.js';
import type { Direction, SparseVector } from './directions.js';
import { median, type Linearisations } from './trajectory.js';

/** A direction that accounts for less of a mode than this, at a point, is taken to have no part there. */
const MIN_PIVOT = 0.05;
/** A species is simpler than a reaction, and is preferred unless it misses this many times more of its mode. */
const SPECIES_PREFERENCE = 2;

/** A gap in the time scales. */
export interface Gap {
  /** How many modes are faster. */
  count: number;
  /** The ratio of the rates on its two sides: its median over time. */
  width: number;
  /** A rate in its middle, at each point. */
  rates: number[];
  /** Whether anything moves on its slow side, within the span. */
  hasSlowMotion: boolean;
}

/** The widest first. Modes slower than the span count as being that slow. */
export function gapsOf({ pattern, values, shares, span }: Linearisations): Gap[] {
  const slots = [...Array(pattern.size).keys()];
  const spectra = values.map((own) =>
    eigenvalues(denseBlock(pattern, own, slots))
      .map(({ real, imaginary }) => Math.hypot(real, imaginary) || 0)
      .sort((a, b) => b - a),
  );
  const gaps = slots.slice(1).map((count): Gap => {
    const sides = spectra.map((rates) =>
      [rates[count - 1], rates[count]].map((rate) => Math.max(rate, 1 / span)),
    );
    return {
      count,
      width: median(
        sides.map(([fast, slow]) => fast / slow),
        shares,
      ),
      rates: sides.map(([fast, slow]) => Math.sqrt(fast * slow)),
      hasSlowMotion:
        median(
          spectra.map((rates) => rates[count] / rates[0] || 0),
          shares,
        ) >
        1e3 * Number.EPSILON,
    };
  });
  return gaps.sort((a, b) => b.width - a.width);
}

/** M at each point, by rows. */
export function resolventsOf({ pattern, values }: Linearisations, rates: number[]): Float64Array[][] {
  const { size, diagonal } = pattern;
  const lu = new SparseLu(pattern);
  return values.map((own, point) => {
    const shifted = own.slice();
    for (const at of diagonal) shifted[at] -= rates[point];
    const rows = Array.from({ length: size }, () => new Float64Array(size));
    if (!lu.factor(shifted)) return rows;
    const column = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      column.fill(0)[j] = 1;
      lu.solve(column);
      for (let i = 0; i < size; i++) rows[i][j] = column[i];
    }
    return rows;
  });
}

export function participation(matrix: Float64Array[], gradient: SparseVector, column: SparseVector): number {
  let sum = 0;
  for (const [row, slope] of gradient)
    for (const [slot, entry] of column) sum += slope * matrix[row][slot] * entry;
  return sum;
}

/** Takes out of M the mode that a direction accounts for, as a step of Gaussian elimination does. */
function deflate(matrix: Float64Array[], gradient: SparseVector, column: SparseVector): void {
  const pivot = participation(matrix, gradient, column);
  if (!(Math.abs(pivot) > MIN_PIVOT)) return;
  const left = new Float64Array(matrix.length);
  for (const [row, slope] of gradient)
    for (let j = 0; j < left.length; j++) left[j] += slope * matrix[row][j];
  for (const row of matrix) {
    const right = column.reduce((sum, [slot, entry]) => sum + row[slot] * entry, 0) / pivot;
    if (right !== 0) for (let j = 0; j < left.length; j++) row[j] -= right * left[j];
  }
}

/** As many directions as there are fast modes, each the one that best accounts for a whole mode of those left. */
export function chooseDirections(
  directions: Direction[],
  resolvents: Float64Array[][],
  shares: number[],
  count: number,
): Direction[] {
  const matrices = resolvents.map((rows) => rows.map((row) => row.slice()));
  const chosen: Direction[] = [];
  while (chosen.length < count) {
    const ranked = directions
      .filter((direction) => !chosen.includes(direction))
      .map((direction) => {
        const missed = (point: number): number =>
          Math.min(
            1,
            Math.abs(1 - participation(matrices[point], direction.gradients[point], direction.column)),
          );
        return { direction, miss: shares.reduce((sum, share, point) => sum + share * missed(point), 0) };
      })
      .filter(({ miss }) => miss < 1 - MIN_PIVOT)
      .sort((a, b) => a.miss - b.miss);
    if (ranked.length === 0) break;
    const simple = ranked.find(
      ({ direction, miss }) => direction.species && miss <= SPECIES_PREFERENCE * ranked[0].miss && miss < 0.5,
    );
    const { direction } = simple ?? ranked[0];
    chosen.push(direction);
    matrices.forEach((matrix, point) => deflate(matrix, direction.gradients[point], direction.column));
  }
  return chosen;
}
