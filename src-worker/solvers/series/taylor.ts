import type { Reduction } from '../../base/types.js';
import { invoke } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY, copy } from '../../linalg/vectors.js';
import { hasFastMotion } from '../../system/system.js';
import { Adaptive } from '../core/adaptive.js';
import type { ErrorScale } from '../core/error-scale.js';
import { estimateReducedNoise, STEPS_PER_NOISE_CHECK } from '../core/noise.js';
import { AttractionWatch } from '../manifold/attraction.js';
import { FastSystem } from '../manifold/micro-solver.js';
import { StepKernels } from './step-kernels.js';

/** The series give the step outright, so it needs little margin. Their unit of time may grow by this factor at most. */
const [SAFETY, MAX_FACTOR] = [0.95, 4];
/** The last terms are at most this share of the first, which keeps a step stable. */
const MIN_FALL = 0.01;
/** The share of the tolerance that the orders left out may take. Their errors all point one way, so it is small. */
const MODELLING_SHARE = 0.05;
/** The series in ε is given up at this order, or when its terms fall more slowly than by this factor. */
const [MAX_ORDER, SLOWEST_FALL] = [12, 0.5];
/** The terms of a higher order's correction begin to fall later. */
const DEGREES_PER_ORDER = 0.7;
/** How far from the manifold, in tolerances, the full system may hand over. Its own errors leave it that far. */
const NEAR_MANIFOLD = 10;
/** The defect that is allowed at the end of a step, in tolerances. */
const MAX_DEFECT = 3;
/** A step with too large a defect is summed again over less of its length. Twice halves it. */
const [MAX_SHORTENINGS, SHORTENING] = [2, 0.7];
/** Rough nanoseconds spent outside the kernels, per step and per sweep. */
const [STEP_WORK, SWEEP_WORK] = [250, 60];

/** Work per unit of time is least near this degree, and the minimum is flat. */
export const taylorDegree = (tolerance: number): number =>
  Math.max(6, Math.min(24, Math.round(3 - 0.7 * Math.log(tolerance))));

export type Obstacle = Reduction['reason'];

const stepKernelsOf = perKernels(
  (kernels, degree: number) => new StepKernels(kernels, new FastSystem(kernels), degree),
);

/**
 * Steps along the slow manifold by power series in time. Each sweep adds an order in ε. A higher order is a smaller
 * correction and gets a lower degree, as it gets a coarser grid in the multigrid schemes. The end of every step is
 * checked against the full system.
 */
export class Taylor extends Adaptive {
  readonly pointsPerStep: number;
  /** Its slow variables are explicit, and it watches the attraction of the fast ones itself. */
  readonly isImplicit = false;
  /** Of the last step: its order in ε, and what one more order would change, in tolerances. */
  order = 0;
  modellingError = NaN;
  /** Why it last gave way to the full system. */
  obstacle: Obstacle = 'layer';
  private readonly code: StepKernels;
  private readonly linear: FastSystem;
  private readonly attraction: AttractionWatch;
  /** How fast the terms of a series fall over a step that just meets the tolerance. */
  private readonly termRatio: number;
  private work = NaN;
  private isEntering = true;
  private untilNoiseCheck = 0;
  private began = NaN;

  constructor(kernels: Kernels, scale: ErrorScale) {
    const degree = taylorDegree(scale.tolerance);
    const linear = new FastSystem(kernels);
    const code = stepKernelsOf(kernels, degree);
    super(kernels, scale, code.state);
    this.code = code;
    this.linear = linear;
    this.attraction = new AttractionWatch(kernels);
    this.pointsPerStep = 2 * degree;
    this.termRatio = scale.tolerance ** (1 / degree);
    this.stepWork = STEP_WORK + code.work + 2 * (code.series.work[degree] + degree * this.linear.solveWork);
  }

  get decayRate(): number {
    return this.attraction.rate;
  }

  /** A failure is final: the series themselves say how long the step can be. */
  attempt(isTrial: boolean): boolean {
    const { series, clock } = this.code;
    this.work = STEP_WORK + this.code.work;
    if (this.isEntering && !this.enter()) return false;
    const wanted = this.nextStep;
    series.unit = clock[0] = wanted;
    if (--this.untilNoiseCheck < 0) this.measureNoise();
    invoke(this.code.begin);
    series.coefficients[0][this.state.length] = this.kernels.system.start + this.time;
    this.sweep(series.degree);
    this.chooseStep();
    if (isTrial && !(this.nextStep >= wanted))
      return this.refuse(this.obstacle === 'separation' ? 'separation' : 'cheaper');
    if (this.isStuck || !this.raiseOrder()) return this.refuse('separation');
    if (this.isEntering && !this.isOnManifold()) return this.refuse('layer');
    for (let tries = 0; !this.finish(); tries++) {
      if (tries === MAX_SHORTENINGS)
        return this.refuse(this.attraction.rate > 0 ? 'separation' : 'repelling');
      this.nextStep = SHORTENING * (this.end - this.time);
      this.setStepEnd();
    }
    invoke(this.code.accept);
    this.stepWork += 0.5 * (this.work - this.stepWork);
    this.isEntering = false;
    this.obstacle = 'cheaper';
    this.began = this.time;
    this.acceptStep();
    return true;
  }

  interpolate(time: number, out: Float64Array): void {
    const { coefficients, unit } = this.code.series;
    const { state } = this;
    if (time === this.time) return copy(state, out, 0, state.length);
    const share = (time - this.began) / unit;
    for (let i = 0; i < state.length; i++) out[i] = 0;
    for (let j = coefficients.length - 1; j >= 0; j--) {
      const coefficient = coefficients[j];
      for (let i = 0; i < state.length; i++) out[i] = out[i] * share + coefficient[i];
    }
  }

  protected clearHistory(): void {
    this.isEntering = true;
    this.untilNoiseCheck = 0;
  }

  private refuse(obstacle: Obstacle): false {
    this.obstacle = obstacle;
    this.clearHistory();
    return false;
  }

  private enter(): boolean {
    const { kernels, state } = this;
    this.loadState();
    kernels.allRates();
    copy(kernels.rates, this.code.slope, 0, state.length);
    return this.isAttracting() || this.refuse('repelling');
  }

  private isAttracting(): boolean {
    const { attraction, linear } = this;
    attraction.rate = NaN;
    if (!linear.linearise()) return false;
    attraction.look();
    this.work += attraction.work + (1 + linear.solvesPerFactorization) * linear.solveWork;
    return attraction.rate > 0;
  }

  private sweep(degree: number): void {
    const { series } = this.code;
    series.sweep(this.linear, degree);
    this.kernels.counts.microSolves++;
    this.work += series.work[degree] + (degree + 1) * this.linear.solveWork + SWEEP_WORK;
  }

  /** The step at which the last terms are as small as the tolerance. */
  private chooseStep(): void {
    const { degree, unit, reach } = this.code.series;
    invoke(this.code.measureLastTerms);
    const { norms, tolerance } = this.scale;
    // Near rest the terms must still fall, or the step would be unstable and wake the solution.
    const allowed = MIN_FALL * (norms[1] + PRECISION / tolerance);
    const size = norms[0] >= 0 ? norms[0] / (allowed < 1 ? allowed : 1) + TINY : Infinity;
    this.nextStep = unit * Math.min(MAX_FACTOR, SAFETY * Math.exp(-Math.log(size) / degree));
    this.setStepEnd();
    const share = (this.end - this.time) / unit;
    for (let j = 0, power = 1; j < reach.length; j++, power *= share) reach[j] = power;
  }

  /** Sweeps until the next order would change nothing. False if the series in ε does not get that far. */
  private raiseOrder(): boolean {
    const { norms, tolerance } = this.scale;
    // With constraints alone, order 0 is exact.
    const hasOrders = hasFastMotion(this.kernels.system);
    const separation = hasOrders ? 1 / (this.attraction.rate * this.nextStep) : 0;
    let expected = separation / tolerance;
    let previous = NaN;
    let { degree } = this.code.series;
    for (
      this.order = 0;
      !(expected <= MODELLING_SHARE) || (hasOrders && this.isEntering && this.order < 2);
    ) {
      if (++this.order > MAX_ORDER) return false;
      let needed = Math.ceil(DEGREES_PER_ORDER * this.order) | 0;
      for (let tail = expected; needed < degree && !(tail <= MODELLING_SHARE); tail *= this.termRatio)
        needed++;
      if (needed < degree) degree = needed;
      this.sweep(degree);
      invoke(this.code.measureChange);
      const change = norms[0];
      const fall = this.order === 1 ? separation : ((change / previous) * (this.order + 1)) / this.order;
      if (this.order > 1 && !(fall < SLOWEST_FALL) && !(change <= MODELLING_SHARE)) return false;
      expected = change * (fall < 1 ? fall : 1);
      previous = change;
    }
    this.modellingError = expected;
    return true;
  }

  private isOnManifold(): boolean {
    invoke(this.code.measureShift);
    return this.scale.norms[0] <= NEAR_MANIFOLD;
  }

  /** Sums the series at the end of the step, and sees how far they are from solving the full system there. */
  private finish(): boolean {
    const { kernels, code } = this;
    const { size, start } = kernels.system;
    code.clock[1] = (this.end - this.time) / code.series.unit;
    kernels.state[size] = start + this.end;
    kernels.countRates(1);
    invoke(code.finish);
    if (!this.isAttracting()) return false;
    this.linear.solve();
    invoke(code.measureDefect);
    return this.scale.norms[0] <= MAX_DEFECT;
  }

  private measureNoise(): void {
    this.loadState();
    estimateReducedNoise(this.kernels, this.scale, this.nextStep, this.attraction.rate, this.constraints);
    this.untilNoiseCheck = STEPS_PER_NOISE_CHECK;
  }
}
