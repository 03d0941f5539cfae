import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import type { ErrorScale } from '../core/error-scale.js';
import { AttractionWatch } from '../manifold/attraction.js';
import { FastSystem } from '../manifold/micro-solver.js';
import { CHEAP_FACTORIZATION, isLinearInFast } from '../manifold/newton.js';
import { PowerSeries } from '../series/series.js';
import {
  CHANGE,
  LARGEST,
  PER_UNIT,
  loaderOf,
  readerOf,
  sampleOf,
  samplerArraysOf,
} from './sample-kernels.js';

/** Series are compiled to these degrees, each at its first use. Their size grows with the square of the degree. */
const DEGREES = [0, 2, 4, 9, 17];
/** Newton's error may be this share of the tolerance. High differences multiply it by some hundreds. */
const NEWTON_SHARE = 0.003;
const MAX_ITERATIONS = 8;
/** Old factors are given up when they contract more slowly than this, and are taken to age by this factor with each use. */
const [STALE_CONTRACTION, AGEING] = [0.05, 1.5];
/** Rough nanoseconds spent outside the kernels, per sweep and per variable. */
const [SWEEP_WORK, VARIABLE_WORK] = [40, 3];

const seriesOf = perKernels((kernels, degree: number) => new PowerSeries(kernels, degree, 'refined'));

/** A series that reaches an order, with the kernels that start it and read each order from it. */
interface Sweeps {
  series: PowerSeries;
  load: Kernel;
  reads: Kernel[];
}

/**
 * Evaluates Fⱼ and Γⱼ up to an order, with one factorisation and one sweep of the series for each order. The first sweep
 * is also Newton's iteration for Γ₀, and from a good prediction it is the only one.
 */
export class Sampler {
  /** Where to evaluate: the slow variables, a guess for Γ₀, and the time. */
  readonly point: Float64Array;
  /** By order, laid out like the state: Fⱼ, then Γⱼ. */
  readonly samples: Float64Array[] = [];
  readonly attraction: AttractionWatch;
  /** Any time about as long as the steps, which keeps high coefficients within the range of numbers. */
  unit = NaN;
  /** Rough nanoseconds so far. */
  work = 0;
  private readonly linear: FastSystem;
  private readonly byOrder: Sweeps[] = [];
  private readonly scalars: Float64Array;
  private readonly isLinear: boolean;
  /** The largest first correction, in tolerances, whose square is within Newton's share. */
  private readonly quadraticReach: number;
  private isFactored = false;
  private contraction = NaN;

  constructor(
    private readonly kernels: Kernels,
    scale: ErrorScale,
  ) {
    this.linear = new FastSystem(kernels);
    this.attraction = new AttractionWatch(kernels);
    ({ point: this.point, scalars: this.scalars } = samplerArraysOf(kernels));
    this.isLinear = isLinearInFast(kernels);
    this.quadraticReach = Math.sqrt(NEWTON_SHARE / scale.tolerance);
  }

  /** Drops the factors, as after a switch. */
  clear(): void {
    this.isFactored = false;
  }

  /**
   * False where there is no attracting root near the guess. `isNearLast` says that the point is within the tolerance
   * of the last one, so that its factors are as good as new.
   */
  evaluate(order: number, isNearLast: boolean): boolean {
    const { scalars, linear } = this;
    const sweeps = this.byOrder[order] ?? this.prepare(order);
    // Higher orders are linear in the factors' error, so only Γ₀ can do with old ones.
    const mustFactor = order > 0 || this.paysToFactor(sweeps);
    let isFresh = this.isFactored && (isNearLast || linear.jacobian.isConstant);
    let wantsFactors = !isFresh && (mustFactor || !this.isFactored);
    sweeps.series.unit = this.unit;
    scalars[PER_UNIT] = 1 / this.unit;
    this.contraction *= AGEING;
    for (let iteration = 0, previous = NaN; ; iteration++) {
      if (wantsFactors && !(isFresh = this.factor())) return false;
      invoke(sweeps.load);
      this.sweep(sweeps, order, 0);
      const change = scalars[CHANGE];
      if (!(change < Infinity)) return false;
      if (isFresh && this.isLinear && (order === 0 || linear.jacobian.isConstant)) break;
      if (isFresh && change <= this.quadraticReach) break;
      if (!isFresh && iteration > 0) this.contraction = change / previous;
      if (!isFresh && change * (this.contraction < 1 ? this.contraction : 1) <= NEWTON_SHARE) break;
      if (iteration === MAX_ITERATIONS || (isFresh && iteration > 1 && change > previous)) return false;
      wantsFactors =
        !linear.jacobian.isConstant &&
        (mustFactor || (iteration > 0 && !(this.contraction < STALE_CONTRACTION)));
      isFresh = linear.jacobian.isConstant;
      previous = change;
    }
    for (let sweep = 1; sweep <= order; sweep++) this.sweep(sweeps, order - sweep, sweep);
    return scalars[LARGEST] < Infinity;
  }

  private prepare(order: number): Sweeps {
    const { kernels, samples } = this;
    while (samples.length <= order) samples.push(sampleOf(kernels, samples.length));
    const series = seriesOf(kernels, DEGREES.find((degree) => degree >= order) ?? order);
    const reads = samples.slice(0, order + 1).map((_, lower) => readerOf(kernels, series, lower));
    return (this.byOrder[order] = { series, load: loaderOf(kernels, series), reads });
  }

  /** Old factors cost about one sweep more, and several where new ones would make the first iteration exact. */
  private paysToFactor(sweeps: Sweeps): boolean {
    return this.isLinear
      ? this.linear.solvesPerFactorization <= CHEAP_FACTORIZATION
      : !(this.factorWork > this.sweepWork(sweeps, 0));
  }

  private get factorWork(): number {
    const { attraction, linear } = this;
    return attraction.work + (1 + linear.solvesPerFactorization) * linear.solveWork || 0;
  }

  private sweepWork({ series }: Sweeps, degree: number): number {
    const { size } = this.kernels.system;
    return series.work[degree] + (degree + 1) * this.linear.solveWork + SWEEP_WORK + VARIABLE_WORK * size;
  }

  private factor(): boolean {
    const { kernels, linear, attraction } = this;
    copy(this.point, kernels.state, 0, this.point.length);
    attraction.rate = this.contraction = NaN;
    if (linear.linearise()) attraction.look();
    this.work += this.factorWork;
    return (this.isFactored = attraction.rate > 0);
  }

  private sweep(sweeps: Sweeps, degree: number, order: number): void {
    sweeps.series.sweep(this.linear, degree);
    this.kernels.counts.microSolves++;
    invoke(sweeps.reads[order]);
    this.work += this.sweepWork(sweeps, degree);
  }
}
