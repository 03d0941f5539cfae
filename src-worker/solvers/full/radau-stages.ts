import { invoke } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import { PRECISION } from '../../linalg/vectors.js';
import type { LinearSystem } from '../core/linear-system.js';
import type { ErrorScale } from '../core/error-scale.js';
import { CLOCK, type RadauKernels } from './radau-kernels.js';
import type { RadauTable } from './radau-table.js';

/** Newton's error may be this share of the tolerance. It is small, since that error does not average out. */
const NEWTON_SHARE = 0.003;
/** For the model of work: a step's usual iterations, and rough nanoseconds that it spends outside the kernels. */
const [USUAL_ITERATIONS, STEP_WORK] = [5, 1200];

/** The collocation equations of one Radau step: their solution by simplified Newton, and the step's error. */
export class RadauStages {
  /** How fast the last solve converged, in how many iterations, and the size of its last correction. */
  contraction = 0.5;
  iterations = 0;
  correction = NaN;
  /** The estimated error, where 1 is what the tolerance allows. */
  error = NaN;
  readonly maxIterations: number;
  private readonly systems: LinearSystem[];

  constructor(
    private readonly kernels: Kernels,
    private readonly table: RadauTable,
    private readonly code: RadauKernels,
    private readonly scale: ErrorScale,
  ) {
    this.systems = code.linearSystems();
    this.maxIterations = 2 * table.stages + 2;
  }

  /** Rough nanoseconds for a step with the last factorisations. */
  get work(): number {
    let work = STEP_WORK + USUAL_ITERATIONS * this.code.iterationWork;
    for (let index = 0; index < this.systems.length; index++) {
      const system = this.systems[index];
      work += (USUAL_ITERATIONS + system.solvesPerFactorization) * system.solveWork;
    }
    return work;
  }

  factor(jacobian: Float64Array): boolean {
    const { clock, matrices } = this.code;
    this.kernels.counts.factorizations++;
    for (let index = 0; index < matrices.length; index++) {
      const { shifts } = matrices[index];
      for (let part = 0; part < shifts.length; part++)
        shifts[part] = this.table.shifts[index + part] / clock[CLOCK.step];
      matrices[index].fill(jacobian);
      if (!this.systems[index].factor()) return false;
    }
    return true;
  }

  solve(): boolean {
    const { code, systems } = this;
    const target = Math.max(NEWTON_SHARE, (4 * PRECISION) / this.scale.tolerance);
    let previous = NaN;
    invoke(code.predict);
    for (this.iterations = 1; this.iterations <= this.maxIterations; this.iterations++) {
      this.kernels.countRates(this.table.stages);
      invoke(code.findResiduals);
      for (let index = 0; index < systems.length; index++) systems[index].solve();
      invoke(code.correct);
      const size = (this.correction = this.scale.norms[0]);
      if (!(size < Infinity)) return false;
      if (this.iterations > 1) this.contraction = size / previous;
      if (size <= target) return true;
      previous = size;
      if (this.iterations === 1) continue;
      const { contraction } = this;
      // Corrections that stall well inside the tolerance are round-off.
      if (contraction >= 0.9) return size < 0.3;
      if (contraction * size <= target * (1 - contraction)) return true;
    }
    return false;
  }

  /**
   * The polynomial's defect, damped by the real system, at the start of the step and inside it. The inner point
   * sees what a stiff variable does between the nodes, so that the dense output meets the tolerance too.
   */
  estimateError(skipsStart: boolean): void {
    const { findDefects, measureError } = this.code;
    this.kernels.countRates(1);
    this.error = 0;
    for (let probe = skipsStart ? 1 : 0; probe < findDefects.length; probe++) {
      invoke(findDefects[probe]);
      this.systems[0].solve();
      invoke(measureError);
      this.error = Math.max(this.error, this.scale.norms[0]);
    }
  }
}
