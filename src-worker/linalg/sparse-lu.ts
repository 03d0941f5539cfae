import type { Pattern } from '../system/jacobian.js';
import { planElimination, type Elimination } from './elimination.js';
import { structureOf } from './structure.js';

/** Pivots are chosen anew when one falls below this share of its row. */
const MIN_PIVOT = 1e-5;

export interface Determinant {
  sign: number;
  logSize: number;
}

/**
 * Solves with a sparse matrix whose pattern stays while its values change. Blocks, bands and arrows need no
 * code of their own: the order of elimination finds them. It allocates only when it chooses new pivots.
 */
export class SparseLu {
  private plan: Elimination | undefined;
  /** L as it is, the pivots inverted, U divided by its pivots. */
  private factors = new Float64Array(0);
  private readonly work: Float64Array;

  constructor(
    private readonly pattern: Pattern,
    private readonly order = structureOf(pattern).order,
  ) {
    this.work = new Float64Array(pattern.size);
  }

  /** The size of the last factorisation. */
  get entries(): number {
    return this.factors.length;
  }

  /** How many solves cost as much as one factorisation. */
  get solvesPerFactorization(): number {
    return this.plan ? 1 + ((this.plan.multiplications / this.entries) | 0) : 1;
  }

  /** Of the last factorisation. */
  determinant(): Determinant {
    const { rows, pivotColumns, pivot } = this.plan as Elimination;
    const columnOf = new Int32Array(rows.length);
    let [sign, logSize] = [1, 0];
    rows.forEach((row, step) => {
      columnOf[row] = pivotColumns[step];
      sign *= Math.sign(this.factors[pivot[step]]);
      logSize -= Math.log(Math.abs(this.factors[pivot[step]]));
    });
    for (let row = 0; row < rows.length; row++) {
      for (let other = columnOf[row]; other !== row; other = columnOf[row], sign = -sign)
        [columnOf[row], columnOf[other]] = [columnOf[other], other];
    }
    return { sign, logSize };
  }

  /** False for a singular matrix. */
  factor(values: Float64Array): boolean {
    if (this.plan && this.refactor(this.plan, values)) return true;
    const plan = planElimination(this.pattern, values, this.order);
    if (!plan) return false;
    this.plan = plan;
    this.factors = new Float64Array(plan.columns.length);
    return this.refactor(plan, values);
  }

  /** Replaces a right side by the solution. */
  solve(vector: Float64Array): void {
    const { rows, pivotColumns, start, pivot, columns } = this.plan as Elimination;
    const { factors, work } = this;
    for (let step = 0; step < work.length; step++) {
      let sum = vector[rows[step]];
      const end = pivot[step];
      for (let at = start[step]; at < end; at++) sum -= factors[at] * work[columns[at]];
      work[step] = sum * factors[end];
    }
    for (let step = work.length - 1; step >= 0; step--) {
      let sum = work[step];
      for (let at = pivot[step] + 1, end = start[step + 1]; at < end; at++)
        sum -= factors[at] * work[columns[at]];
      vector[pivotColumns[step]] = work[step] = sum;
    }
  }

  private refactor({ rows, entrySteps, start, pivot, columns }: Elimination, values: Float64Array): boolean {
    const { factors, work } = this;
    const { rowStart } = this.pattern;
    for (let step = 0; step < work.length; step++) {
      const row = rows[step];
      const end = start[step + 1];
      for (let at = start[step]; at < end; at++) work[columns[at]] = 0;
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
        work[entrySteps[entry]] = values[entry];
      for (let at = start[step]; at < pivot[step]; at++) {
        const earlier = columns[at];
        const multiplier = (factors[at] = work[earlier]);
        for (let upper = pivot[earlier] + 1, last = start[earlier + 1]; upper < last; upper++) {
          work[columns[upper]] -= multiplier * factors[upper];
        }
      }
      const inverse = (factors[pivot[step]] = 1 / work[step]);
      if (!Number.isFinite(inverse)) return false;
      for (let at = pivot[step] + 1; at < end; at++) {
        factors[at] = work[columns[at]] * inverse;
        if (!(Math.abs(factors[at]) * MIN_PIVOT <= 1)) return false;
      }
    }
    return true;
  }
}
