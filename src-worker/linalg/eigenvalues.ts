/**
 * All eigenvalues of a dense matrix, by Francis's double-shift QR method. A Jacobian may hold anything, and ml-matrix
 * iterates without end on infinite entries, on some rotations and on some matrices of small integers.
 */
import { PRECISION, TINY } from './vectors.js';

export interface Eigenvalue {
  real: number;
  imaginary: number;
}

/** After this many sweeps without an eigenvalue, an arbitrary shift breaks whatever cycle they are in. */
const EXCEPTIONAL_SHIFT_PERIOD = 10;
const MAX_SWEEPS = 300;

/** They are NaN if an entry is not finite, or if the method does not converge. */
export function eigenvalues(matrix: number[][]): Eigenvalue[] {
  if (matrix.length === 1) return [{ real: matrix[0][0], imaginary: 0 }];
  const unknown = matrix.map(() => ({ real: NaN, imaginary: NaN }));
  if (!matrix.every((row) => row.every(Number.isFinite))) return unknown;
  const rows = balanced(matrix);
  let scale = 0;
  for (const row of rows) for (let j = 0; j < row.length; j++) scale = Math.max(scale, Math.abs(row[j]));
  scale ||= 1;
  for (const row of rows) for (let j = 0; j < row.length; j++) row[j] /= scale;
  const found = deflate(hessenberg(rows));
  return (
    found?.map(({ real, imaginary }) => ({ real: real * scale, imaginary: imaginary * scale })) ?? unknown
  );
}

/** Osborne's balancing, which keeps the eigenvalues and removes the variables' units. */
function balanced(matrix: number[][]): number[][] {
  const rows = matrix.map((row) => [...row]);
  for (let sweep = 0; sweep < 4; sweep++) {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      let across = 0;
      let down = 0;
      for (let j = 0; j < rows.length; j++) {
        if (j === i) continue;
        across += Math.abs(row[j]);
        down += Math.abs(rows[j][i]);
      }
      const factor = Math.sqrt(down) / Math.sqrt(across);
      // With one side empty the eigenvalue stands alone on the diagonal, and the other side has no effect.
      const isCoupled = across > 0 && down > 0;
      for (let j = 0; j < rows.length; j++) {
        if (j === i) continue;
        row[j] = isCoupled ? row[j] * factor : 0;
        rows[j][i] = isCoupled ? rows[j][i] / factor : 0;
      }
    }
  }
  return rows;
}

function hessenberg(rows: number[][]): number[][] {
  for (let column = 0; column < rows.length - 2; column++) {
    const below = rows.slice(column + 1);
    reflect(
      rows,
      below.map((row) => row[column]),
      column + 1,
    );
    for (const row of below.slice(1)) row[column] = 0;
  }
  return rows;
}

/** Splits eigenvalues off the end of a Hessenberg matrix whose entries are of size 1 at most. */
function deflate(rows: number[][]): Eigenvalue[] | undefined {
  const found: Eigenvalue[] = [];
  for (let [last, sweeps] = [rows.length - 1, 0]; last >= 0; sweeps++) {
    if (sweeps > MAX_SWEEPS) return undefined;
    // Small eigenvalues keep their digits if an entry is weighed against its neighbours, but that test can stall.
    const floor = sweeps > 3 * EXCEPTIONAL_SHIFT_PERIOD ? 1 : 0;
    let first = last;
    for (; first > 0; first--) {
      const beside = Math.abs(rows[first - 1][first - 1]) + Math.abs(rows[first][first]);
      if (Math.abs(rows[first][first - 1]) <= PRECISION * (beside + floor)) break;
    }
    if (first > 0) rows[first][first - 1] = 0;
    if (last - first > 1) {
      sweep(rows, first, last, shiftsOf(rows, last, sweeps));
      continue;
    }
    found.push(...(first === last ? [{ real: rows[last][last], imaginary: 0 }] : pairAt(rows, last)));
    [last, sweeps] = [first - 1, 0];
  }
  return found;
}

/** The eigenvalues of the 2 × 2 block that ends at a row. */
function pairAt(rows: number[][], last: number): Eigenvalue[] {
  const corner = rows[last][last];
  const half = (rows[last - 1][last - 1] - corner) / 2;
  const coupling = rows[last - 1][last] * rows[last][last - 1];
  const square = half * half + coupling;
  const root = Math.sqrt(Math.abs(square));
  if (square < 0) return [root, -root].map((imaginary) => ({ real: corner + half, imaginary }));
  const far = half < 0 ? half - root : half + root;
  return [far, far && -coupling / far].map((offset) => ({ real: corner + offset, imaginary: 0 }));
}

function shiftsOf(rows: number[][], last: number, sweeps: number): Eigenvalue[] {
  if (sweeps === 0 || sweeps % EXCEPTIONAL_SHIFT_PERIOD > 0) return pairAt(rows, last);
  const radius = Math.abs(rows[last][last - 1]) + Math.abs(rows[last - 1][last - 2]);
  const real = rows[last][last] + radius * Math.cos(sweeps);
  return [1, -1].map((side) => ({ real, imaginary: side * radius * Math.sin(sweeps) }));
}

/** Starts a bulge from the first column of (H − a)(H − b), and chases it off the block's end. */
function sweep(rows: number[][], first: number, last: number, [a, b]: Eigenvalue[]): void {
  const [top, below] = [rows[first][first], rows[first + 1][first]];
  let x = (top - a.real) * (top - b.real) - a.imaginary * b.imaginary + rows[first][first + 1] * below;
  let y = below * (top - a.real + (rows[first + 1][first + 1] - b.real));
  let z = below * rows[first + 2][first + 1];
  // This is `reflect` for three rows, or two at the end, written out because nearly all the time is spent here.
  for (let k = first; k < last; k++) {
    const hasThird = k + 2 <= last;
    const upper = rows[k];
    const middle = rows[k + 1];
    const lower = hasThird ? rows[k + 2] : middle;
    if (k > first) {
      x = upper[k - 1];
      y = middle[k - 1];
      z = hasThird ? lower[k - 1] : 0;
    }
    if (Math.abs(y) >= TINY || Math.abs(z) >= TINY) {
      const unit = Math.abs(x) + Math.abs(y) + Math.abs(z);
      const length = (x < 0 ? -unit : unit) * Math.sqrt((x / unit) ** 2 + (y / unit) ** 2 + (z / unit) ** 2);
      const weight = 1 + x / length;
      y /= x + length;
      z /= x + length;
      for (let j = Math.max(first, k - 1); j <= last; j++) {
        const share = weight * (upper[j] + y * middle[j] + z * lower[j]);
        upper[j] -= share;
        middle[j] -= share * y;
        lower[j] -= share * z;
      }
      const third = hasThird ? k + 2 : k + 1;
      for (let i = first, end = Math.min(last, k + 3); i <= end; i++) {
        const row = rows[i];
        const share = weight * (row[k] + y * row[k + 1] + z * row[third]);
        row[k] -= share;
        row[k + 1] -= share * y;
        row[third] -= share * z;
      }
    }
    if (k > first) middle[k - 1] = lower[k - 1] = 0;
  }
}

/** On both sides, applies the reflection that turns a vector at `start` onto its first axis. */
function reflect(rows: number[][], vector: number[], start: number): void {
  // A reflection made of numbers that are about to underflow would not be orthogonal.
  if (vector.every((value, i) => i === 0 || Math.abs(value) < TINY)) return;
  const length = (vector[0] < 0 ? -1 : 1) * Math.hypot(...vector);
  const normal = new Float64Array(vector).map((value, i) => (i === 0 ? 1 : value / (vector[0] + length)));
  const weight = 1 + vector[0] / length;
  const count = normal.length;
  const shares = new Float64Array(rows.length);
  for (let i = 0; i < count; i++) {
    const row = rows[start + i];
    const entry = normal[i];
    if (entry !== 0) for (let j = start - 1; j < row.length; j++) shares[j] += entry * row[j];
  }
  for (let i = 0; i < count; i++) {
    const row = rows[start + i];
    const entry = weight * normal[i];
    if (entry !== 0) for (let j = start - 1; j < row.length; j++) row[j] -= entry * shares[j];
  }
  for (const row of rows) {
    let share = 0;
    for (let j = 0; j < count; j++) share += normal[j] * row[start + j];
    share *= weight;
    if (share !== 0) for (let j = 0; j < count; j++) row[start + j] -= share * normal[j];
  }
}
