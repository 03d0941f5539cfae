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
  const scale = rows.flat().reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
  const found = deflate(hessenberg(rows.map((row) => row.map((value) => value / scale))));
  return (
    found?.map(({ real, imaginary }) => ({ real: real * scale, imaginary: imaginary * scale })) ?? unknown
  );
}

/** Osborne's balancing, which keeps the eigenvalues and removes the variables' units. */
function balanced(matrix: number[][]): number[][] {
  const rows = matrix.map((row) => [...row]);
  for (let sweep = 0; sweep < 4; sweep++) {
    rows.forEach((row, i) => {
      const across = row.reduce((sum, value, j) => (j === i ? sum : sum + Math.abs(value)), 0);
      const down = rows.reduce((sum, other, j) => (j === i ? sum : sum + Math.abs(other[i])), 0);
      const factor = Math.sqrt(down) / Math.sqrt(across);
      rows.forEach((other, j) => {
        if (j === i) return;
        // With one side empty the eigenvalue stands alone on the diagonal, and the other side has no effect.
        const isCoupled = across > 0 && down > 0;
        row[j] = isCoupled ? row[j] * factor : 0;
        other[i] = isCoupled ? other[i] / factor : 0;
      });
    });
  }
  return rows;
}

function hessenberg(rows: number[][]): number[][] {
  const last = rows.length - 1;
  for (let column = 0; column < last - 1; column++) clearBelow(rows, column, last, 0, last);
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
  const column = [
    (top - a.real) * (top - b.real) - a.imaginary * b.imaginary + rows[first][first + 1] * below,
    below * (top - a.real + (rows[first + 1][first + 1] - b.real)),
    below * rows[first + 2][first + 1],
  ];
  reflect(rows, column, first, first, last);
  for (let k = first; k < last - 1; k++) clearBelow(rows, k, Math.min(k + 3, last), first, last);
}

/** Clears a column from below its subdiagonal entry down to the row `end`. */
function clearBelow(rows: number[][], column: number, end: number, first: number, last: number): void {
  const entries: number[] = [];
  for (let i = column + 1; i <= end; i++) entries.push(rows[i][column]);
  reflect(rows, entries, column + 1, first, last);
  for (let i = column + 2; i <= end; i++) rows[i][column] = 0;
}

/** On both sides of the block `first..last`, applies the reflection that turns a vector at `start` onto its first axis. */
function reflect(rows: number[][], vector: number[], start: number, first: number, last: number): void {
  // A reflection made of numbers that are about to underflow would not be orthogonal.
  if (vector.every((value, i) => i === 0 || Math.abs(value) < TINY)) return;
  const length = (vector[0] < 0 ? -1 : 1) * Math.hypot(...vector);
  const normal = vector.map((value, i) => (i === 0 ? 1 : value / (vector[0] + length)));
  const weight = 1 + vector[0] / length;
  const count = normal.length;
  for (let j = Math.max(first, start - 1); j <= last; j++) {
    let share = 0;
    for (let i = 0; i < count; i++) share += normal[i] * rows[start + i][j];
    for (let i = 0; i < count; i++) rows[start + i][j] -= weight * share * normal[i];
  }
  for (let i = first; i <= Math.min(last, start + count); i++) {
    const row = rows[i];
    let share = 0;
    for (let j = 0; j < count; j++) share += normal[j] * row[start + j];
    for (let j = 0; j < count; j++) row[start + j] -= weight * share * normal[j];
  }
}
