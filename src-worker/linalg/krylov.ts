/**
 * The rightmost eigenvalue of a large sparse matrix, by Arnoldi's method on (σ − J)⁻¹ (Meerbergen and Roose 1996).
 * One shift σ sees the eigenvalues of about its own size, so a ladder of them covers the spectrum.
 */
import type { Pattern } from '../system/jacobian.js';
import { eigenvalues, type Eigenvalue } from './eigenvalues.js';
import { ShiftedMatrix } from './shifted-matrix.js';
import { SparseLu } from './sparse-lu.js';
import { PRECISION, dot, irregularVector, normalize, vectors } from './vectors.js';

/** Enough for a few outer eigenvalues, and small enough that the dense ones cost a millisecond. */
const KRYLOV_SIZE = 30;
/** Every eigenvalue is within a factor of 4 of a shift, where the Cayley transform keeps half of its distance from the axis. */
const SHIFT_RATIO = 16;
/** The start vector is filtered by this many steps of the trapezoidal rule, and then by twice as many each time. */
const [FIRST_FILTER, MAX_RESTARTS] = [40, 7];
/** Growth by e to this power is a mode's, and no transient. */
const PROVEN_GROWTH = 14;
const BALANCING_SWEEPS = 8;

/** max Re λ, or NaN if its side of the threshold cannot be found. Left of the threshold it is only an estimate. */
export function krylovAbscissa(pattern: Pattern, unbalanced: Float64Array, threshold: number): number {
  const values = balanced(pattern, unbalanced);
  for (const at of pattern.diagonal) values[at] -= threshold;
  const resolvent = new Resolvent(pattern, values);
  const radius = rowSums(pattern, values).reduce((most, sum) => Math.max(most, sum), 0);
  let rightmost = -Infinity;
  for (let shift = radius / 3; ; shift /= SHIFT_RATIO) {
    // Singular only where the shift is itself an eigenvalue.
    if (!resolvent.factor(shift)) return threshold + shift;
    const { real, isLowest } = rightmostNear(shift, resolvent, irregularVector(pattern.size));
    rightmost = Math.max(rightmost, real);
    if (isLowest || !(rightmost <= 0) || shift < 1e3 * PRECISION * radius) return threshold + rightmost;
  }
}

/**
 * A cluster can hide a lone eigenvalue, and a matrix that is not normal has Ritz values to the right of its spectrum.
 * So the start vector is carried along the flow, and a growing mode counts only once that vector has really grown.
 */
function rightmostNear(
  shift: number,
  resolvent: Resolvent,
  start: Float64Array,
): { real: number; isLowest: boolean } {
  let ritz = resolvent.ritzValues(start);
  const isLowest = ritz.every((value) => modulus(value) > shift / 4);
  const inView = (value: Eigenvalue): boolean =>
    modulus(value) < SHIFT_RATIO * shift && (isLowest || modulus(value) > shift / SHIFT_RATIO);
  const gainOf = ({ real, imaginary }: Eigenvalue): number =>
    Math.log(Math.hypot(shift + real, imaginary) / Math.hypot(shift - real, imaginary));
  const rightmostOf = (found: Eigenvalue[]): number => Math.max(...found.map(({ real }) => real));
  let [growth, promised, lastGrowth] = [0, 0, 0];
  // Spurious values come and go, while a true one is there after every restart.
  let decaying = Infinity;
  for (let restart = 0; restart < MAX_RESTARTS && promised < 2 * PROVEN_GROWTH; restart++) {
    const steps = FIRST_FILTER << restart;
    growth += lastGrowth = resolvent.filter(start, steps);
    ritz = resolvent.ritzValues(start);
    if (ritz.some(({ real }) => Number.isNaN(real))) return { real: NaN, isLowest };
    const growing = ritz.filter((value) => value.real > 0 && inView(value));
    decaying = Math.min(decaying, rightmostOf(ritz.filter((value) => inView(value) && value.real <= 0)));
    if (growing.length === 0) return { real: decaying, isLowest };
    const gain = Math.max(...growing.map(gainOf));
    // The last round must have grown as the Ritz value says, or a transient is passing.
    if (growth > PROVEN_GROWTH && Math.abs(lastGrowth - steps * gain) < 0.25 * steps * gain)
      return { real: rightmostOf(growing), isLowest };
    if (lastGrowth < 0.25 * steps * gain) promised += steps * gain;
  }
  const isRefuted = lastGrowth <= 0 || (growth < PROVEN_GROWTH / 2 && promised >= 2 * PROVEN_GROWTH);
  return { real: isRefuted ? decaying : NaN, isLowest };
}

const modulus = ({ real, imaginary }: Eigenvalue): number => Math.hypot(real, imaginary);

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

  /** Applies the Cayley transform 2σ(σ − J)⁻¹ − 1, under which just the growing modes grow. Returns the logarithm of the growth. */
  filter(vector: Float64Array, times: number): number {
    let growth = 0;
    const solved = new Float64Array(vector.length);
    const twice = 2 * this.matrix.shifts[0];
    for (let left = times; left > 0; left--) {
      solved.set(vector);
      this.lu.solve(solved);
      for (let i = 0; i < vector.length; i++) vector[i] = twice * solved[i] - vector[i];
      const length = normalize(vector);
      if (length > 0) growth += Math.log(length);
      else vector.set(irregularVector(vector.length));
    }
    return growth;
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
        for (let row = 0; row < basis.length; row++) {
          const earlier = basis[row];
          const share = dot(earlier, next);
          hessenberg[row][count] += share;
          for (let i = 0; i < next.length; i++) next[i] -= share * earlier[i];
        }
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
  const values = symmetrised(pattern, unbalanced);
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

/**
 * In the units that make |Jᵢⱼ| = |Jⱼᵢ| along a spanning tree, if the entries are smaller so. Osborne's sweeps would
 * take for ever to undo convection along a chain.
 */
function symmetrised({ size, rowStart, columns }: Pattern, values: Float64Array): Float64Array {
  const entryOf = new Map<number, number>();
  const rows = columns.map(() => 0);
  for (let row = 0; row < size; row++) rows.fill(row, rowStart[row], rowStart[row + 1]);
  values.forEach((value, at) => entryOf.set(rows[at] * size + columns[at], value));
  const logUnits = new Float64Array(size).fill(NaN);
  for (let root = 0; root < size; root++) {
    if (!Number.isNaN(logUnits[root])) continue;
    logUnits[root] = 0;
    const reached = [root];
    for (const row of reached) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        const column = columns[at];
        const ratio = Math.log(Math.abs((entryOf.get(column * size + row) ?? 0) / values[at]));
        if (!Number.isNaN(logUnits[column]) || !Number.isFinite(ratio)) continue;
        logUnits[column] = logUnits[row] + ratio / 2;
        reached.push(column);
      }
    }
  }
  const scaled = values.map(
    (value, at) => value && value * Math.exp(logUnits[columns[at]] - logUnits[rows[at]]),
  );
  return dot(scaled, scaled) < dot(values, values) ? scaled : values.slice();
}
