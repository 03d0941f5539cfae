/**
 * The rightmost eigenvalue of a large sparse matrix, by Arnoldi's method on (σ − J)⁻¹ (Meerbergen and Roose 1996).
 * One shift σ sees the eigenvalues of about its own size, so a ladder of them covers the spectrum.
 */
import type { Pattern } from '../model/jacobian.js';
import { eigenvalues, type Eigenvalue } from './eigenvalues.js';
import { ShiftedMatrix } from './shifted-matrix.js';
import { SparseLu } from './sparse-lu.js';
import { PRECISION, dot, irregularVector, normalize, vectors } from './vectors.js';

const KRYLOV_SIZE = 30;
/** Every eigenvalue is within a factor of 4 of a shift, where the Cayley transform keeps half of its distance from the axis. */
const SHIFT_RATIO = 16;
/** Two estimates that differ by less than this share have settled. */
const AGREEMENT = 0.25;
/** The start vector is filtered by this many steps of the trapezoidal rule, and then by twice as many each time. */
const [FIRST_FILTER, MAX_RESTARTS] = [40, 6];
const BALANCING_SWEEPS = 8;

/**
 * max Re λ, or NaN if it does not settle on one side of the threshold. Far to the left of a positive threshold it is
 * only an estimate.
 */
export function krylovAbscissa(pattern: Pattern, unbalanced: Float64Array, threshold: number): number {
  const values = balanced(pattern, unbalanced);
  const resolvent = new Resolvent(pattern, values);
  const radius = rowSums(pattern, values).reduce((most, sum) => Math.max(most, sum), 0);
  let rightmost = -Infinity;
  for (let shift = radius / 3; ; shift /= SHIFT_RATIO) {
    // Singular only where the shift is itself an eigenvalue.
    if (!resolvent.factor(shift)) return shift;
    const isLowest = shift < Math.max(4 * threshold, 1e3 * PRECISION * radius);
    const start = irregularVector(pattern.size);
    let ritz = resolvent.ritzValues(start);
    const nearest = ritz.reduce((least, value) => Math.min(least, modulus(value)), Infinity);
    const isLast = isLowest || !(nearest < shift / 4);
    const rightmostOf = (found: Eigenvalue[]): number =>
      found
        .filter(
          (value) => modulus(value) < SHIFT_RATIO * shift && (isLast || modulus(value) > shift / SHIFT_RATIO),
        )
        .reduce((most, { real }) => Math.max(most, real), -Infinity);

    // A matrix that is not normal has Ritz values to the right of its spectrum, and a cluster hides a lone eigenvalue.
    // Both fade once the start vector has been carried along the flow.
    let estimate = rightmostOf(ritz);
    for (let restart = 0, earlier = NaN; !hasSettled(earlier - threshold, estimate - threshold); restart++) {
      if (restart === MAX_RESTARTS) {
        if (earlier < threshold && estimate < threshold) break;
        return NaN;
      }
      resolvent.filter(start, FIRST_FILTER << restart);
      ritz = resolvent.ritzValues(start);
      [earlier, estimate] = [estimate, rightmostOf(ritz)];
    }
    rightmost = Math.max(rightmost, estimate);
    if (isLast || rightmost > threshold) return rightmost;
  }
}

const modulus = ({ real, imaginary }: Eigenvalue): number => Math.hypot(real, imaginary);

const hasSettled = (earlier: number, later: number): boolean =>
  later === -Infinity || Math.abs(later - earlier) <= AGREEMENT * Math.abs(later);

/** (σ − J)⁻¹ for one shift at a time. */
class Resolvent {
  private readonly matrix: ShiftedMatrix;
  private readonly lu: SparseLu;

  constructor(
    pattern: Pattern,
    private readonly values: Float64Array,
  ) {
    this.matrix = new ShiftedMatrix(pattern, 1, (length) => new Float64Array(length));
    this.lu = new SparseLu(pattern);
  }

  factor(shift: number): boolean {
    this.matrix.shifts[0] = shift;
    this.matrix.fill(this.values);
    return this.lu.factor(this.matrix.values);
  }

  /** Applies the Cayley transform 2σ(σ − J)⁻¹ − 1, under which just the growing modes grow. */
  filter(vector: Float64Array, times: number): void {
    const solved = new Float64Array(vector.length);
    const twice = 2 * this.matrix.shifts[0];
    for (let left = times; left > 0; left--) {
      solved.set(vector);
      this.lu.solve(solved);
      for (let i = 0; i < vector.length; i++) vector[i] = twice * solved[i] - vector[i];
      if (!(normalize(vector) > 0)) vector.set(irregularVector(vector.length));
    }
  }

  /** Estimates of eigenvalues of J, from the Krylov space of a unit vector. */
  ritzValues(start: Float64Array): Eigenvalue[] {
    const basis = [start];
    const hessenberg = vectors(KRYLOV_SIZE + 1, KRYLOV_SIZE);
    let count = 0;
    while (count < KRYLOV_SIZE) {
      const next = basis[count].slice();
      this.lu.solve(next);
      const length = Math.sqrt(dot(next, next));
      // Twice, since one pass leaves a vector that is nearly in the space far from orthogonal to it.
      for (let pass = 0; pass < 2; pass++) {
        basis.forEach((earlier, row) => {
          const share = dot(earlier, next);
          hessenberg[row][count] += share;
          for (let i = 0; i < next.length; i++) next[i] -= share * earlier[i];
        });
      }
      const rest = (hessenberg[count + 1][count] = normalize(next));
      count = basis.push(next) - 1;
      if (!(rest > 1e-10 * length)) break;
    }
    const [shift] = this.matrix.shifts;
    return eigenvalues(hessenberg.slice(0, count).map((row) => [...row.subarray(0, count)])).map(
      (inverse) => {
        const square = modulus(inverse) ** 2;
        return { real: shift - inverse.real / square, imaginary: inverse.imaginary / square };
      },
    );
  }
}

function rowSums({ size, rowStart }: Pattern, values: Float64Array): Float64Array {
  const sums = new Float64Array(size);
  for (let row = 0; row < size; row++)
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) sums[row] += Math.abs(values[at]);
  return sums;
}

/** Osborne's balancing, which keeps the eigenvalues and removes the variables' units. */
function balanced(pattern: Pattern, unbalanced: Float64Array): Float64Array {
  const { size, rowStart, columns, diagonal } = pattern;
  const values = unbalanced.slice();
  const inColumn = Array.from({ length: size }, (): number[] => []);
  columns.forEach((column, at) => at !== diagonal[column] && inColumn[column].push(at));
  for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
    for (let i = 0; i < size; i++) {
      let across = 0;
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
        if (at !== diagonal[i]) across += Math.abs(values[at]);
      const down = inColumn[i].reduce((sum, at) => sum + Math.abs(values[at]), 0);
      // With one side empty the eigenvalue stands alone on the diagonal, and the other side has no effect.
      const factor = across > 0 && down > 0 ? Math.sqrt(down) / Math.sqrt(across) : 0;
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) if (at !== diagonal[i]) values[at] *= factor;
      for (const at of inColumn[i]) values[at] = factor && values[at] / factor;
    }
  }
  return values;
}
