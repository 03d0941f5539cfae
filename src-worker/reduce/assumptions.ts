/** The constants of the paper's assumptions (sections 2 and 3), measured at one point at a time. */
import type { Kernels } from '../compile/kernels.js';
import { eigenvalues } from '../linalg/eigenvalues.js';
import { SparseLu } from '../linalg/sparse-lu.js';
import { decayRate } from '../linalg/spectrum.js';
import { memberOf } from '../system/graph.js';
import { patternOf, type Pattern } from '../system/jacobian.js';
import { membersOf } from '../system/program.js';
import { motionOf } from '../solvers/core/motion.js';
import { attraction } from '../solvers/manifold/attraction.js';
import { DifferenceManifold, loadState } from '../solvers/manifold/manifold.js';
import { Newton } from '../solvers/manifold/newton.js';

/** λ₀ needs the dense Jacobian of the reduced field. */
export const MAX_SLOW_VARIABLES = 150;

export interface LocalAssumptions {
  dissipation: number;
  decayRate: number;
  lipschitz: number;
}

export function assumptionMeter(kernels: Kernels): (point: Float64Array) => LocalAssumptions {
  const { size, slowCount, rates } = kernels.system;
  const factors = new Float64Array(size);
  for (const rate of rates) {
    if (rate.factor.op !== 'constant') continue;
    for (let member = 0; member < membersOf(rate); member++)
      factors[memberOf(rate.slots, member)] = memberOf(rate.factor.value, member);
  }
  const jacobian = kernels.jacobian('fast');
  const motion = motionOf(kernels, 'fast');
  const symmetric = symmetricPart(motion.pattern);
  const manifold = new DifferenceManifold(kernels, new Newton(kernels), 0, NaN);
  return (point) => {
    const rate = attraction(kernels, point, point);
    const dissipation = decayRate(
      symmetric.pattern,
      symmetric.of(motion.of(jacobian.values), factors.subarray(slowCount)),
    );
    manifold.guess.set(point.subarray(0, size));
    const isReduced = rate > 0 && slowCount <= MAX_SLOW_VARIABLES && manifold.evaluate(point, 0);
    return {
      decayRate: rate,
      dissipation,
      lipschitz: isReduced ? lipschitzConstant(kernels, point, manifold.guess) : NaN,
    };
  };
}

/** The largest eigenvalue of the symmetric part of ∇F₀ = f_x − f_y g_y⁻¹ g_x. */
function lipschitzConstant(kernels: Kernels, point: Float64Array, root: Float64Array): number {
  const { size, slowCount } = kernels.system;
  if (slowCount === 0) return 0;
  const [whole, fast] = [kernels.jacobian('all'), kernels.jacobian('fast')];
  loadState(kernels, point, root);
  kernels.differentiate(whole);
  kernels.differentiate(fast);
  const lu = new SparseLu(fast.pattern);
  if (!lu.factor(fast.values)) return NaN;
  const { rowStart, columns } = whole.pattern;
  const rowTimes = (row: number, vector: Float64Array): number => {
    let sum = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) sum += whole.values[at] * vector[columns[at]];
    return sum;
  };
  const gradient = Array.from({ length: slowCount }, (_, column) => {
    const tangent = new Float64Array(size);
    tangent[column] = 1;
    const response = new Float64Array(size - slowCount).map((__, i) => -rowTimes(slowCount + i, tangent));
    lu.solve(response);
    tangent.set(response, slowCount);
    return Array.from({ length: slowCount }, (__, row) => rowTimes(row, tangent));
  });
  const symmetric = gradient.map((row, i) => row.map((value, j) => (value + gradient[j][i]) / 2));
  return Math.max(...eigenvalues(symmetric).map(({ real }) => real));
}

/** (A + Aᵀ)/2 for a sparse A whose rows are first multiplied by factors. */
function symmetricPart({ size, rowStart, columns }: Pattern): {
  pattern: Pattern;
  of(values: Float64Array, factors: Float64Array): Float64Array;
} {
  const rows = Array.from({ length: size }, () => new Map<number, number>());
  const forEachEntry = (visit: (row: number, column: number, at: number) => void): void => {
    for (let row = 0; row < size; row++)
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) visit(row, columns[at], at);
  };
  forEachEntry((row, column) => [rows[row].set(column, 0), rows[column].set(row, 0)]);
  const own: number[] = [];
  const starts = [0];
  for (const row of rows) {
    for (const column of row.keys()) row.set(column, own.push(column) - 1);
    starts.push(own.length);
  }
  return {
    pattern: patternOf(Int32Array.from(starts), Int32Array.from(own)),
    of(values, factors) {
      const halves = new Float64Array(own.length);
      forEachEntry((row, column, at) => {
        for (const place of [rows[row].get(column), rows[column].get(row)])
          halves[place ?? 0] += (factors[row] * values[at]) / 2;
      });
      return halves;
    },
  };
}
