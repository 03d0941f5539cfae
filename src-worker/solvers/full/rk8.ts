import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Jacobian, type Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY, copy, firstNotFinite } from '../../linalg/vectors.js';
import { Adaptive } from '../core/adaptive.js';
import type { ErrorScale } from '../core/error-scale.js';
import { STEPS_PER_NOISE_CHECK, Noise } from '../core/noise.js';
import { Breakdown } from '../core/stepper.js';
import { NORMS, Rk8Kernels } from './rk8-kernels.js';

/** The step controller: h ← h·SAFETY·error^(−1/8), within these factors. The upper one is DOP853's; the others are from the benchmark. */
const [SAFETY, MIN_FACTOR, MAX_FACTOR] = [0.85, 0.1, 6];
/** The method is stable up to |λ|Δt = 6.39 on the real axis. A little below that, it still damps. */
const STABLE = 6;
export const UNSTABLE = 8;
/** A stiff mode that has died down escapes the estimate, so a limit once met is kept, and eased by this much each step. */
const LIMIT_EASING = 1.1;
/** A trial counts only if it leaves this much room. */
const SAFELY_STABLE = 5;
/** The error of order 5 can pass through zero by chance, so a sudden fall is believed only this far. */
const GAIN_MEMORY = 0.7;
/** From this |λ|Δt on, the dense output is no better than the estimate of order 5. */
const NO_GAIN = 4;
/** Rough nanoseconds spent outside the kernels. */
const STEP_WORK = 80;

const rk8KernelsOf = perKernels((kernels) => new Rk8Kernels(kernels));
const denseOutputOf = perKernels((kernels) => rk8KernelsOf(kernels).compileDenseOutput());

/** The explicit method of order 8 by Dormand and Prince, with their error estimate and dense output of order 7. */
export class Rk8 extends Adaptive {
  readonly pointsPerStep = 8;
  readonly isImplicit = false;
  /** An estimate of |λ|Δt in the last try. */
  stiffness = NaN;
  /** Whether the last step, or a longer try at it, reached the limit of stability. */
  isAtLimit = false;
  private readonly code: Rk8Kernels;
  private readonly noise: Noise;
  private error = NaN;
  /** The error of order 5 over that of order 3: of this try, and of the last step. */
  private gain = NaN;
  private lastGain = NaN;
  private lastStep = NaN;
  private stableStep = Infinity;
  private hasSlope = false;
  private hasDenseOutput = false;
  private denseOutput: Kernel | undefined;
  private jacobian: Jacobian | undefined;
  private isRetry = false;
  private untilNoiseCheck = 0;

  constructor(kernels: Kernels, scale: ErrorScale) {
    const code = rk8KernelsOf(kernels);
    super(kernels, scale, code.state);
    this.code = code;
    this.noise = new Noise(kernels, scale);
    this.stepWork = this.code.work + STEP_WORK;
  }

  attempt(isTrial: boolean): boolean {
    const { kernels, code } = this;
    if (!this.hasSlope) this.prepare();
    this.setStepEnd();
    const step = this.end - this.time;
    code.clock[0] = kernels.system.start + this.time;
    code.clock[1] = step;
    if (--this.untilNoiseCheck < 0 || this.noise.isTroubled) this.measureNoise();
    kernels.countRates(12);
    invoke(code.step);
    this.estimateError();
    this.isAtLimit = this.stiffness > SAFELY_STABLE || (this.isRetry && this.isAtLimit && this.time > 0);
    const growth = SAFETY / Math.sqrt(Math.sqrt(Math.sqrt(this.error)));
    // An unstable step can meet the tolerance, and yet wake a solution that is at rest.
    const isUnstable = !this.isRetry && this.stiffness > (isTrial ? SAFELY_STABLE : UNSTABLE);
    if (!(this.error <= 1) || isUnstable) {
      const shrinkage = Math.min(growth, SAFETY, isUnstable ? STABLE / this.stiffness : 1);
      this.nextStep = step * (shrinkage > MIN_FACTOR ? shrinkage : MIN_FACTOR);
      if (isUnstable && STABLE > MIN_FACTOR * this.stiffness)
        this.stableStep = (step * STABLE) / this.stiffness;
      if (this.isRetry) this.untilNoiseCheck = 0;
      // The slope is that from before a dying variable was set to zero, and may point out of the equations' domain.
      if (Number.isNaN(this.error)) this.hasSlope = false;
      this.noise.noteFailure();
      this.isRetry = true;
      return false;
    }
    const room = Math.min(STABLE / this.stiffness, (this.stableStep *= LIMIT_EASING) / step);
    const next = step * Math.min(growth, this.isRetry ? 1 : MAX_FACTOR, Math.max(SAFETY, room));
    this.nextStep = this.end === this.stopTime && next > step ? Math.max(this.nextStep, next) : next;
    invoke(code.accept);
    this.noise.noteSuccess();
    this.lastGain = this.gain < 1 ? this.gain : 1;
    this.lastStep = step;
    this.isRetry = this.hasDenseOutput = false;
    this.acceptStep();
    return true;
  }

  interpolate(time: number, out: Float64Array): void {
    const { kernels, code } = this;
    const { start, change, dense } = code;
    if (time === this.time) return copy(this.state, out, 0, start.length);
    if (!this.hasDenseOutput) {
      kernels.countRates(3);
      invoke((this.denseOutput ??= denseOutputOf(kernels)));
      // Its stages are not controlled, and may leave the equations' domain. The first two rows alone are Hermite's cubic.
      for (let row = 2; row < dense.length; row++) if (firstNotFinite(dense[row]) >= 0) dense[row].fill(0);
      this.hasDenseOutput = true;
    }
    const rest = (this.time - time) / code.clock[1];
    const share = 1 - rest;
    for (let i = 0; i < start.length; i++) {
      let sum = 0;
      for (let row = dense.length - 1; row >= 0; row--)
        sum = (sum + dense[row][i]) * (row & 1 ? share : rest);
      out[i] = start[i] + share * (change[i] + sum);
    }
  }

  protected clearHistory(): void {
    this.hasSlope = false;
    this.lastGain = NaN;
    this.stableStep = Infinity;
    this.isRetry = false;
    this.untilNoiseCheck = 0;
  }

  private prepare(): void {
    const { kernels, code, state } = this;
    this.loadState();
    kernels.allRates();
    if (firstNotFinite(kernels.rates) >= 0) throw new Breakdown(this);
    copy(kernels.rates, code.slope, 0, state.length);
    this.hasSlope = true;
    if (Number.isNaN(this.nextStep)) this.chooseFirstStep();
  }

  private chooseFirstStep(): void {
    const { state, code, kernels } = this;
    const slowest = 100 / (kernels.system.end - kernels.system.start);
    let fastest = slowest;
    for (let i = 0; i < state.length; i++)
      if (state[i] !== 0)
        fastest = Math.max(fastest, Math.min(Math.abs(code.slope[i] / state[i]), 1e6 * slowest));
    this.nextStep = Math.max(this.scale.tolerance ** (1 / 8) / fastest, 1e3 * PRECISION * this.time);
  }

  private measureNoise(): void {
    const { kernels, noise } = this;
    const jacobian = noise.isTroubled ? (this.jacobian ??= kernels.jacobian('all')) : undefined;
    this.loadState();
    if (jacobian) kernels.differentiate(jacobian);
    noise.step = this.code.clock[1];
    noise.estimate(jacobian);
    this.untilNoiseCheck = STEPS_PER_NOISE_CHECK;
  }

  /** The estimate of order 5, scaled down by how much better it is than that of order 3. */
  private estimateError(): void {
    const { norms, tolerance } = this.scale;
    const third = norms[NORMS.error3];
    const shrinkage = this.code.clock[1] < this.lastStep ? this.code.clock[1] / this.lastStep : 1;
    const expectedGain = GAIN_MEMORY * this.lastGain * shrinkage * shrinkage;
    const gain = norms[NORMS.error5] / (third + TINY);
    this.gain = gain < expectedGain ? expectedGain : gain;
    // Gaps at the level of round-off say nothing.
    this.stiffness = norms[NORMS.slopeGap] / (norms[NORMS.pointGap] + PRECISION / tolerance);
    const smooth = (this.gain * (third + TINY)) / Math.sqrt(1 + 0.01 / (this.gain * this.gain));
    // In a stiff variable three more orders gain only (|λ|Δt)³, whatever the smooth ones suggest.
    const held = Math.min(1, this.stiffness / NO_GAIN);
    const stiff = held * held * held * norms[NORMS.error5];
    this.error = this.stiffness < Infinity ? Math.max(smooth, stiff) : NaN;
  }
}
