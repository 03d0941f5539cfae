import { perKernels } from '../../compile/kernels.js';
import { ShiftedMatrix } from '../../linalg/shifted-matrix.js';
import { copy } from '../../linalg/vectors.js';
import { LinearSystem } from '../core/linear-system.js';
import { BaseLevel, FAST_LEEWAY, type LevelContext } from './base-level.js';
import type { ErrorRule } from './history-kernels.js';
import { MAX_TERMS } from './history.js';

/** BDF's error is not corrected away as Adams's is, and adds up over the steps. */
const STRICTNESS = 8;
/** Newton's error may be this share of the tolerance. It and the next two are CVODE's values. */
const NEWTON_SHARE = 0.1 / STRICTNESS;
const MAX_ITERATIONS = 4;
/** The factors are kept while the leading coefficient stays within this share of theirs. */
const MAX_DRIFT = 0.3;

const byTerms = (of: (terms: number) => number): Float64Array =>
  new Float64Array(MAX_TERMS + 2).map((_, terms) => of(terms));
const harmonic = (n: number): number => (n < 1 ? 0 : 1 / n + harmonic(n - 1));

/** The order is one below the number of terms. Above 5 the method is not stiffly stable. */
const RULE: Required<ErrorRule> = {
  slow: byTerms((terms) => STRICTNESS / (terms * harmonic(terms - 1))),
  fast: byTerms((terms) => 1 / (terms * FAST_LEEWAY)),
  integrates: false,
  minTerms: 2,
  maxTerms: 6,
  target: 0.25,
};

const matrixOf = perKernels(
  (kernels) =>
    new ShiftedMatrix(kernels.jacobian('all').pattern, 1, (length) => kernels.workspace.numbers(length)),
);

/**
 * Backward differences of variable order, for a slow flow that is itself stiff. Its history holds the slow variables.
 * The reduced Jacobian f_x − f_y g_y⁻¹ g_x is dense, so Newton's method solves with the full one, shifted in its slow rows.
 */
export class Bdf extends BaseLevel {
  readonly isImplicit = true;
  private readonly matrix: ShiftedMatrix;
  private readonly linear: LinearSystem;
  private readonly predicted: Float64Array;
  /** The slope of the predictor at the end of the step, less the corrections' rates there. */
  private readonly slope: Float64Array;
  /** The derivative of the new slope with respect to the new value: now, and in the factors. */
  private leading = NaN;
  private factored = NaN;

  constructor(context: LevelContext, order: number) {
    super(context, order, RULE);
    this.matrix = matrixOf(this.kernels);
    this.linear = new LinearSystem(this.kernels, this.matrix);
    this.predicted = this.history.value;
    this.slope = new Float64Array(this.slowCount);
  }

  /** A node one step back along the slope gives the first step its predictor. */
  begin(): void {
    const { history, entry, slowCount, corrections } = this;
    const { state } = this.ends;
    const rates = this.sampler.samples[this.order + corrections.count];
    this.noteManifold();
    for (let i = 0; i < slowCount; i++) entry[i] = state[i] - corrections.step * rates[i];
    history.begin();
    copy(state, entry, 0, slowCount);
    history.reach = corrections.step;
    history.push();
    history.time = corrections.end;
    history.terms = RULE.minTerms;
    this.factored = NaN;
  }

  attempt(sampledOrder: number): boolean {
    const { history, predicted, weights, slowCount } = this;
    const { end } = this.ends;
    this.predict();
    const isFresh = !(Math.abs(this.leading / this.factored - 1) < MAX_DRIFT);
    if (!this.solve(isFresh) && (isFresh || !this.solve(true))) return false;
    if (!this.sampler.evaluate(sampledOrder, false)) return false;
    this.noteManifold();
    let largest = 0;
    for (let i = 0; i < slowCount; i++) {
      end[i] = this.sampler.point[i];
      largest = Math.max(largest, Math.abs(end[i] - predicted[i]) * weights[i]);
    }
    this.error = Math.max(RULE.slow[history.terms] * largest, this.fastError);
    return true;
  }

  accept(): void {
    copy(this.ends.state, this.entry, 0, this.slowCount);
    this.push();
  }

  protected interpolateSlow(_: number, out: Float64Array): void {
    copy(this.history.value, out, 0, this.slowCount);
  }

  private predict(): void {
    const { history, slope, slowCount } = this;
    history.reach = this.corrections.step;
    history.look(history.terms);
    this.leading = history.gain;
    for (let i = 0; i < slowCount; i++) slope[i] = 0;
    this.corrections.extrapolate(slope);
    for (let i = 0; i < slowCount; i++) slope[i] = history.derived[i] - slope[i];
  }

  /** Solves F_K(x) = slope + leading·(x − predicted), and leaves x as the sampler's point. */
  private solve(factors: boolean): boolean {
    const { sampler, linear, predicted, slope, weights, slowCount, size, leading } = this;
    const { point } = sampler;
    const { residual, correction } = linear;
    copy(predicted, this.ends.end, 0, slowCount);
    this.aimSampler();
    for (let iteration = 0, previous = NaN; iteration < MAX_ITERATIONS; iteration++) {
      if (!sampler.evaluate(this.order, false) || (factors && iteration === 0 && !this.factor()))
        return false;
      const rates = sampler.samples[this.order];
      for (let i = 0; i < slowCount; i++)
        residual[i] = rates[i] - slope[i] - leading * (point[i] - predicted[i]);
      for (let i = slowCount; i < size; i++) residual[i] = 0;
      linear.solve();
      sampler.work += linear.solveWork;
      let change = 0;
      for (let i = 0; i < slowCount; i++) change = Math.max(change, Math.abs(correction[i]) * weights[i]);
      for (let i = 0; i < size; i++) point[i] += correction[i];
      const contraction = change / previous;
      if (change * (contraction < 1 ? contraction : 1) <= NEWTON_SHARE) return true;
      if (!(change < Infinity) || contraction > 1) return false;
      previous = change;
    }
    return false;
  }

  private factor(): boolean {
    const { kernels, matrix, linear } = this;
    const jacobian = kernels.jacobian('all');
    const { diagonal } = jacobian.pattern;
    kernels.state.set(this.sampler.point);
    kernels.differentiate(jacobian);
    matrix.fill(jacobian.values);
    for (let i = 0; i < this.slowCount; i++) matrix.values[diagonal[i]] += this.leading;
    kernels.counts.factorizations++;
    this.factored = linear.factor() ? this.leading : NaN;
    this.sampler.work += (2 + linear.solvesPerFactorization) * linear.solveWork;
    return this.factored > 0;
  }
}
