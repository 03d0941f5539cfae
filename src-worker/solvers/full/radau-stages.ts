import type { Kernels } from '../../compile/kernels.js';
import { ShiftedSystem } from '../../linalg/shifted-system.js';
import { PRECISION, vectors } from '../../linalg/vectors.js';
import type { ErrorScale } from './error-scale.js';
import type { RadauTable } from './radau-table.js';

/** Newton's error may be this share of the tolerance. It is small, since that error does not average out. */
const NEWTON_SHARE = 0.003;

/** The collocation equations of one Radau step: their solution by simplified Newton, and the step's error. */
export class RadauStages {
  step = NaN;
  /** The model's time at the start of the step. */
  time = NaN;
  /** How fast the last solve converged, and in how many iterations. */
  contraction = 0.5;
  iterations = 0;
  /** The estimated error, where 1 is what the tolerance allows. */
  error = NaN;
  /** Each stage's distance from the start of the step. It holds a guess before `solve`. */
  readonly changes: Float64Array[];
  readonly mostIterations: number;
  private readonly residuals: Float64Array[];
  private readonly systems: ShiftedSystem[];
  /** The unknowns in the eigenbasis, one vector for each system. */
  private readonly unknowns: Float64Array[];
  private readonly column: Float64Array;
  /** The size of Newton's last correction. */
  correction = NaN;

  constructor(
    private readonly kernels: Kernels,
    private readonly table: RadauTable,
    private readonly scale: ErrorScale,
  ) {
    const { size } = kernels.system;
    const { pattern } = kernels.jacobian('all');
    this.changes = vectors(table.stages, size);
    this.residuals = vectors(table.stages, size);
    this.systems = Array.from(
      { length: (table.stages + 1) / 2 },
      (_, index) => new ShiftedSystem(pattern, index > 0),
    );
    this.unknowns = this.systems.map((_, index) => new Float64Array(index > 0 ? 2 * size : size));
    this.column = new Float64Array(table.stages);
    this.mostIterations = 2 * table.stages + 2;
  }

  get realSystem(): ShiftedSystem {
    return this.systems[0];
  }

  factor(jacobian: Float64Array): boolean {
    const { shifts } = this.table;
    this.kernels.counts.factorizations++;
    for (let index = 0; index < this.systems.length; index++) {
      const system = this.systems[index];
      system.shift[0] = shifts[index > 0 ? 2 * index - 1 : 0] / this.step;
      system.shift[1] = index > 0 ? shifts[2 * index] / this.step : 0;
      if (!system.factor(jacobian)) return false;
    }
    return true;
  }

  solve(from: Float64Array): boolean {
    const target = Math.max(NEWTON_SHARE, (4 * PRECISION) / this.scale.tolerance);
    let previous = NaN;
    for (this.iterations = 1; this.iterations <= this.mostIterations; this.iterations++) {
      this.evaluateResiduals(from);
      this.correct(from);
      const size = this.correction;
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
  estimateError(from: Float64Array, firstSlope?: Float64Array): void {
    const { kernels, changes, step } = this;
    const { weights } = this.scale;
    const defect = this.unknowns[0];
    this.error = 0;
    for (let probe = firstSlope ? 0 : 1; probe < 2; probe++) {
      const { at, value, slope } = this.table.probes[probe];
      for (let i = 0; i < defect.length; i++) {
        let change = 0;
        let rise = 0;
        for (let stage = 0; stage < changes.length; stage++) {
          change += value[stage] * changes[stage][i];
          rise += slope[stage] * changes[stage][i];
        }
        kernels.state[i] = from[i] + change;
        defect[i] = rise / step;
      }
      kernels.state[defect.length] = this.time + at * step;
      if (probe > 0) kernels.allRates();
      const rates = probe === 0 && firstSlope ? firstSlope : kernels.rates;
      for (let i = 0; i < defect.length; i++) defect[i] -= rates[i];
      this.systems[0].solve(defect);
      for (let i = 0; i < defect.length; i++)
        this.error = Math.max(this.error, Math.abs(defect[i]) * weights[i]);
    }
  }

  /** In the original basis, so that round-off in the eigenvectors can slow the iteration but not shift its limit. */
  private evaluateResiduals(from: Float64Array): void {
    const { kernels, changes, step } = this;
    const { state, rates } = kernels;
    const { stages, nodes, derivative } = this.table;
    const size = rates.length;
    for (let stage = 0; stage < stages; stage++) {
      const change = changes[stage];
      const residual = this.residuals[stage];
      for (let i = 0; i < size; i++) state[i] = from[i] + change[i];
      state[size] = this.time + nodes[stage] * step;
      kernels.allRates();
      for (let i = 0; i < size; i++) residual[i] = rates[i];
      for (let other = 0; other < stages; other++) {
        const weight = derivative[stage * stages + other] / step;
        const otherChange = changes[other];
        for (let i = 0; i < size; i++) residual[i] -= weight * otherChange[i];
      }
    }
  }

  private correct(from: Float64Array): void {
    const { changes, residuals, unknowns, systems, column } = this;
    const { stages, toEigenbasis, fromEigenbasis } = this.table;
    const size = unknowns[0].length;
    for (let i = 0; i < size; i++) {
      for (let stage = 0; stage < stages; stage++) column[stage] = residuals[stage][i];
      for (let row = 0; row < stages; row++) {
        let sum = 0;
        for (let stage = 0; stage < stages; stage++)
          sum += toEigenbasis[row * stages + stage] * column[stage];
        unknowns[(row + 1) >> 1][row === 0 ? i : 2 * i + ((row + 1) & 1)] = sum;
      }
    }
    for (let index = 0; index < systems.length; index++) systems[index].solve(unknowns[index]);
    const largest = residuals[0];
    for (let i = 0; i < size; i++) {
      for (let row = 0; row < stages; row++)
        column[row] = unknowns[(row + 1) >> 1][row === 0 ? i : 2 * i + ((row + 1) & 1)];
      let total = 0;
      for (let stage = 0; stage < stages; stage++) {
        let sum = 0;
        for (let row = 0; row < stages; row++) sum += fromEigenbasis[stage * stages + row] * column[row];
        changes[stage][i] += sum;
        total += Math.abs(sum);
      }
      largest[i] = total / stages;
    }
    this.scale.weigh(from, changes[stages - 1]);
    const { weights } = this.scale;
    let correction = 0;
    for (let i = 0; i < size; i++) correction = Math.max(correction, largest[i] * weights[i]);
    this.correction = correction;
  }
}
