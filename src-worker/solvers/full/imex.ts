import { invoke } from '../../compile/compile.js';
import { perKernels, type Jacobian, type Kernels } from '../../compile/kernels.js';
import { PRECISION, copy, firstNotFinite } from '../../linalg/vectors.js';
import { Adaptive } from '../core/adaptive.js';
import type { ErrorScale } from '../core/error-scale.js';
import type { LinearSystem } from '../core/linear-system.js';
import { Noise, STEPS_PER_NOISE_CHECK } from '../core/noise.js';
import { Breakdown } from '../core/stepper.js';
import { CLOCK, ImexKernels, PROBE, hermiteSlopeWeights, hermiteWeights } from './imex-kernels.js';
import { GAMMA, NODES, ORDER, REPEATED_STAGE } from './imex-table.js';
import { isJacobianStale } from './stale-jacobian.js';

/** The step controller: h ← h·SAFETY·error^(−1/5), within these factors. */
const [SAFETY, MIN_FACTOR, MAX_FACTOR] = [0.9, 0.1, 5];
/** A step that could grow by less than this stays, and so do its factors while Newton contracts at least this fast. */
const [WORTHWHILE_GROWTH, FAST_CONTRACTION] = [1.2, 0.003];
/** Newton's error may be this share of the tolerance. */
const NEWTON_SHARE = 0.02;
const MAX_ITERATIONS = 10;
/** A later stage may contract this many times more slowly than the slowest that the step has measured. */
const CONTRACTION_MARGIN = 3;
/** The probe measures the cubic, and the output is an order better. Nor do its errors add up from step to step. */
const PROBE_SHARE = 0.2;
/** For the model of work: a step's usual evaluations, and rough nanoseconds that it spends outside the kernels. */
const [USUAL_EVALUATIONS, STEP_WORK] = [21, 1500];

const imexKernelsOf = perKernels((kernels) => new ImexKernels(kernels));

/**
 * An additive Runge-Kutta method: explicit in the slow variables, and implicit in the fast ones.
 *
 * The last implicit stage stands at slow values that are only of order 2, and stiff variables would inherit that. So they
 * are moved to the step's own end, through a filter that leaves the order 5 of the others as it is.
 */
export class Imex extends Adaptive {
  readonly pointsPerStep = 4;
  readonly isImplicit = true;
  /** An estimate of |λ|Δt in the explicit part. */
  stiffness = 0;
  private readonly code: ImexKernels;
  private readonly system: LinearSystem;
  private readonly jacobian: Jacobian;
  /** ∂g/∂y at the start of the step, and as it was factored. */
  private readonly latest: Float64Array;
  private readonly factored: Float64Array;
  private readonly fastWeights: Float64Array;
  private readonly noise: Noise;
  private factoredStep = NaN;
  private lastStep = NaN;
  /** The slowest contraction of Newton's iteration in this try; NaN until one is measured. */
  private contraction = NaN;
  private untilNoiseCheck = 0;
  private hasSlope = false;
  private isRetry = false;

  constructor(kernels: Kernels, scale: ErrorScale) {
    const code = imexKernelsOf(kernels);
    super(kernels, scale, code.vectors.start);
    this.code = code;
    this.system = code.linearSystem();
    this.jacobian = kernels.jacobian('fast');
    this.latest = this.jacobian.values.slice();
    this.factored = this.jacobian.values.slice();
    this.fastWeights = scale.weights.subarray(kernels.system.slowCount);
    this.noise = new Noise(kernels, scale);
    this.stepWork = STEP_WORK + USUAL_EVALUATIONS * (kernels.ratesWork + this.system.solveWork);
  }

  attempt(): boolean {
    const { code, isRetry } = this;
    if (!this.hasSlope) this.prepare();
    this.setStepEnd();
    const step = this.end - this.time;
    code.clock[CLOCK.time] = this.kernels.system.start + this.time;
    code.clock[CLOCK.step] = this.noise.step = step;
    code.clock[CLOCK.shift] = 1 / (GAMMA * step);
    if (isRetry) this.noise.noteFailure();
    if (isRetry || this.untilNoiseCheck-- <= 0) this.estimateNoise();
    this.isRetry = true;
    const error = this.factor() && this.solveStages() ? this.estimateError() : NaN;
    if (Number.isNaN(error)) {
      this.nextStep = 0.4 * step;
      return false;
    }
    let growth = Math.min(Math.max(SAFETY * error ** (-1 / ORDER), MIN_FACTOR), isRetry ? 1 : MAX_FACTOR);
    if (error > 1) {
      this.nextStep = step * (isRetry ? 0.5 * growth : growth);
      return false;
    }
    if (this.contraction > FAST_CONTRACTION) this.factoredStep = NaN;
    else if (growth > SAFETY && growth < WORTHWHILE_GROWTH) growth = 1;
    const lands = this.end === this.stopTime;
    this.nextStep = lands && growth >= 1 ? Math.max(this.nextStep, step * growth) : step * growth;
    this.lastStep = step;
    this.latest.set(this.jacobian.values);
    invoke(code.accept);
    this.noise.noteSuccess();
    this.isRetry = false;
    this.acceptStep();
    return true;
  }

  /** A quartic. The slopes of stiff variables are poor, so the fast ones are then corrected by one implicit stage. */
  interpolate(time: number, out: Float64Array): void {
    const { kernels, state, lastStep } = this;
    if (time === this.time) return copy(state, out, 0, state.length);
    const { previous, previousSlope, endSlope, bulge, known } = this.code.vectors;
    const share = 1 + (time - this.time) / lastStep;
    const [hump, peak] = [share * (1 - share), (PROBE * (1 - PROBE)) ** 2];
    const ofValue = [...hermiteWeights(share), hump ** 2 / peak];
    const ofSlope = [...hermiteSlopeWeights(share), (2 * hump * (1 - 2 * share)) / peak];
    const combined = (weights: number[], i: number): number =>
      weights[0] * (state[i] - previous[i]) +
      lastStep * (weights[1] * previousSlope[i] + weights[2] * endSlope[i]) +
      weights[3] * bulge[i];
    for (let i = 0; i < state.length; i++) {
      kernels.state[i] = out[i] = previous[i] + combined(ofValue, i);
      known[i] = out[i] - GAMMA * combined(ofSlope, i);
    }
    kernels.state[state.length] = kernels.system.start + time;
    this.contraction = NaN;
    if (this.solveImplicit()) copy(kernels.state, out, kernels.system.slowCount, state.length);
  }

  protected clearHistory(): void {
    this.hasSlope = this.isRetry = false;
    this.factoredStep = NaN;
    this.untilNoiseCheck = 0;
  }

  private prepare(): void {
    const { kernels, state, jacobian, latest } = this;
    const { slope } = this.code;
    this.loadState();
    kernels.allRates();
    copy(kernels.rates, slope, 0, state.length);
    if (firstNotFinite(slope) >= 0) throw new Breakdown(this);
    kernels.differentiate(jacobian);
    latest.set(jacobian.values);
    this.hasSlope = true;
    if (!Number.isNaN(this.nextStep)) return;
    let fastest = 100 / (kernels.system.end - kernels.system.start);
    for (const entry of jacobian.pattern.diagonal) fastest = Math.max(fastest, Math.abs(latest[entry]));
    this.nextStep = Math.max(this.scale.tolerance ** (1 / ORDER) / fastest, 1e3 * PRECISION * this.time);
  }

  private estimateNoise(): void {
    const whole = this.kernels.jacobian('all');
    this.loadState();
    this.kernels.differentiate(whole);
    this.noise.estimate(whole);
    this.untilNoiseCheck = STEPS_PER_NOISE_CHECK;
  }

  private factor(): boolean {
    const { clock, matrix } = this.code;
    const step = clock[CLOCK.step];
    if (Math.abs(step - this.factoredStep) < 1e-6 * step) return true;
    this.kernels.counts.factorizations++;
    this.factored.set(this.latest);
    matrix.shifts[0] = clock[CLOCK.shift];
    matrix.fill(this.factored);
    const isRegular = this.system.factor();
    this.factoredStep = isRegular ? step : NaN;
    return isRegular;
  }

  /** Leaves the end of the step in the kernels' state. */
  private solveStages(): boolean {
    const { code } = this;
    this.contraction = NaN;
    for (let stage = 0; stage < NODES.length - 1; stage++) {
      invoke(code.stages[stage].setUp);
      if (!this.solveImplicit()) return false;
      if (stage + 1 !== REPEATED_STAGE) this.findSlowRates();
      invoke(code.stages[stage].keep);
    }
    invoke(code.setUpEnd);
    if (!this.solveImplicit()) return false;
    for (let part = 0; part < code.filterEnd.length; part++) {
      if (part > 0) this.system.solve();
      invoke(code.filterEnd[part]);
    }
    return true;
  }

  /** Where 1 is what the tolerance allows. NaN if the step says nothing. */
  private estimateError(): number {
    const { code, system, jacobian } = this;
    const { norms } = this.scale;
    this.findSlowRates();
    this.kernels.differentiate(jacobian);
    invoke(code.findError);
    system.solve();
    invoke(code.measureError);
    const error = norms[0];
    this.stiffness = (code.clock[CLOCK.step] * norms[2]) / norms[1];
    if (!(error <= 1)) return error;
    if (isJacobianStale(this.factored, jacobian, this.fastWeights, this.noise)) return NaN;
    invoke(code.setUpProbe);
    if (!this.solveImplicit()) return NaN;
    this.findSlowRates();
    invoke(code.findBulge);
    if (firstNotFinite(code.vectors.bulge) >= 0) return NaN;
    system.solve();
    invoke(code.measureBulge);
    return Math.max(error, PROBE_SHARE * norms[0]);
  }

  private findSlowRates(): void {
    if (this.kernels.system.slowCount > 0) this.kernels.slowRates();
  }

  /** Simplified Newton. Once a try knows how fast that contracts, one iteration is often enough. */
  private solveImplicit(): boolean {
    const { code, scale } = this;
    const target = Math.max(NEWTON_SHARE, (4 * PRECISION) / scale.tolerance);
    let previous = NaN;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.kernels.fastRates();
      invoke(code.findResidual);
      this.system.solve();
      invoke(code.correct);
      const size = scale.norms[0];
      if (!(size < Infinity)) return false;
      const rate = iteration === 0 ? CONTRACTION_MARGIN * this.contraction : size / previous;
      if (iteration > 0 && !(rate <= this.contraction)) this.contraction = rate;
      if (size <= target || rate * size <= target * (1 - rate)) return true;
      // Corrections that stall well inside the tolerance are round-off. A variable that leaves zero stalls just once.
      if (iteration > 1 && rate >= 0.9) return size < 0.3;
      previous = size;
    }
    return false;
  }
}
