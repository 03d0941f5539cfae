import { invoke } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import { PRECISION, copy } from '../../linalg/vectors.js';
import { Adaptive } from '../core/adaptive.js';
import type { ErrorScale } from '../core/error-scale.js';
import { STEPS_PER_NOISE_CHECK, estimateReducedNoise } from '../core/noise.js';
import type { Orders } from '../hmm/guide.js';
import type { Obstacle } from '../series/taylor.js';
import { Adams } from './adams.js';
import { BaseChoice } from './base-choice.js';
import { endsOf, type BaseLevel, type LevelContext } from './base-level.js';
import { Bdf } from './bdf.js';
import { Corrections } from './corrections.js';
import { OrderGauge } from './orders.js';
import { FastOutput } from './output.js';
import { Sampler } from './sampler.js';

/** How far from the manifold, in tolerances, the full system may hand over. Its own errors leave it that far. */
const NEAR_MANIFOLD = 10;
/** A run enters only where its terms fall this much faster than would make it leave, so that it does not go in and out. */
const ENTRY_STRICTNESS = 0.6;
/** The orders beyond the top are measured after this many steps: by a free run, which rests on them, and by another. */
const [FREE_PROBE_GAP, FIXED_PROBE_GAP] = [8, 16];
/** The orders grow as βΔt falls, as it does towards a fold. They are also measured whenever it has fallen to this share. */
const CLOSING = 0.6;
/** A level is dropped after this many probes in a row that find no need for it. */
const IDLE_PROBES = 3;
/** So many tries in a row shorten the step a millionfold. */
const MAX_TRIES = 12;
/** As a share of the span. A manifold on which nothing moves may still stop attracting. */
const MAX_STEP = 0.05;
/** Rough nanoseconds spent outside the sampler: per step and level, and per variable of each. */
const [LEVEL_WORK, VARIABLE_WORK] = [150, 12];

export type FixedOrders = Orders & { staysReduced?: boolean };

/**
 * Multigrid in time, with every level choosing its own steps: x(t + h) = x(t) + ∫P_K + ∫P_{K+1} + … + ∫P_{K+L}, where
 * P_K follows the last values of F_K, and Pⱼ those of the correction δⱼ. The fast part of `state` is
 * rough; `interpolate` solves for it.
 */
export class Mgt extends Adaptive {
  readonly pointsPerStep = 4;
  /** Why it has given way to the full system; unset while it runs. */
  obstacle: Obstacle | undefined = 'layer';
  /** After an obstacle `layer`, about how long the layer will last; NaN if that is not known. */
  layerLeft = NaN;
  /** The first correction that is left out, as it was last measured. It is laid out like the state. */
  readonly neglected: Float64Array;
  base: BaseLevel;
  readonly corrections: Corrections;
  private readonly context: LevelContext;
  private readonly sampler: Sampler;
  private readonly output: FastOutput;
  private readonly gauge: OrderGauge;
  private readonly choice: BaseChoice;
  private readonly ends: ReturnType<typeof endsOf>;
  private readonly maxStep: number;
  private began = NaN;
  private tries = 0;
  private sinceProbe = 0;
  /** The largest βΔt since the last probe. */
  private probedSeparation = 0;
  private idleProbes = 0;
  private untilNoiseCheck = 0;

  /** Without `fixed`, it chooses K and L too. */
  constructor(
    kernels: Kernels,
    scale: ErrorScale,
    private readonly fixed?: FixedOrders,
  ) {
    const ends = endsOf(kernels);
    super(kernels, scale, ends.state);
    this.ends = ends;
    this.neglected = new Float64Array(kernels.system.size);
    this.sampler = new Sampler(kernels, scale);
    this.corrections = new Corrections(kernels, scale);
    this.context = { kernels, scale, sampler: this.sampler, corrections: this.corrections };
    this.output = new FastOutput(this.context);
    this.gauge = new OrderGauge(this.context, fixed && fixed.base + fixed.levels, fixed?.staysReduced);
    this.choice = new BaseChoice(fixed?.base);
    this.base = new Adams(this.context, this.choice.order);
    this.maxStep = MAX_STEP * this.stopTime;
  }

  get isImplicit(): boolean {
    return this.base.isImplicit;
  }

  /** K + L. */
  get order(): number {
    return this.base.order + this.corrections.count;
  }

  /** The order of the fast variables, which in a free run may be the higher. */
  get fastOrder(): number {
    return this.output.order;
  }

  /** Rough nanoseconds so far. */
  get work(): number {
    return this.sampler.work;
  }

  /** Starts the histories from the state, if that lies on the slow manifold. */
  enter(): boolean {
    const { sampler, gauge, state, fixed } = this;
    const { start, size } = this.kernels.system;
    const probe = OrderGauge.probeOf(fixed ? fixed.base + fixed.levels : this.fastOrder);
    this.ends.end.set(state);
    invoke(this.ends.weigh);
    copy(state, sampler.point, 0, size);
    sampler.point[size] = start + this.time;
    sampler.unit = gauge.step = this.maxStep;
    sampler.clear();
    this.layerLeft = NaN;
    if (!sampler.evaluate(probe, false))
      return this.refuse(sampler.attraction.rate <= 0 ? 'repelling' : 'layer');
    if (!this.isOnManifold(probe)) return this.refuse('layer');
    gauge.step = Math.min(this.maxStep, 0.1 / this.relativeRate());
    if (!gauge.find(probe, ENTRY_STRICTNESS)) return this.refuse('separation');
    if (!this.isOnManifold(Math.max(probe, gauge.neededByFast + 1))) return this.refuse('layer');
    this.nextStep = Math.max(3 * Math.sqrt(this.scale.tolerance) * gauge.step, 1e3 * PRECISION * this.time);
    this.begin();
    return true;
  }

  attempt(): boolean {
    const { corrections, base, sampler, gauge, ends } = this;
    const { slowCount, size } = this.kernels.system;
    const wanted = this.nextStep;
    this.nextStep = Math.min(wanted, this.maxStep, Math.max(corrections.deadline - this.time, 0.2 * wanted));
    this.setStepEnd();
    corrections.end = this.end;
    sampler.unit = corrections.step = this.end - this.time;
    if (--this.untilNoiseCheck < 0) this.measureNoise();
    const separation = base.history.nextStep * sampler.attraction.rate;
    const isClosing = separation < CLOSING * this.probedSeparation;
    corrections.plan(isClosing || this.end === this.stopTime);
    const probes =
      isClosing ||
      (corrections.due === corrections.count &&
        this.sinceProbe >= (this.fixed ? FIXED_PROBE_GAP : FREE_PROBE_GAP));
    const sampled = probes
      ? OrderGauge.probeOf(Math.max(this.order, this.fastOrder))
      : base.order + corrections.due;
    sampler.work +=
      LEVEL_WORK * (1 + corrections.count) +
      VARIABLE_WORK * (size + (corrections.count + corrections.due) * slowCount);

    if (!base.attempt(sampled))
      return this.retry(0.25, sampler.attraction.rate > 0 ? 'separation' : 'repelling');
    if (!(base.error <= 1))
      return this.retry(0.8 * base.error ** (-1 / (base.history.terms + 1)), 'separation');
    // An implicit step has had their rates, so there is no integral to correct.
    const isExpected = corrections.read(base.isImplicit ? sampler.point : ends.end);
    if (!isExpected && this.tries < 2) return this.retry(0.3, 'separation');
    if (probes) {
      gauge.step = corrections.step;
      if (!gauge.find(sampled, 1)) return this.refuse('separation');
    }
    corrections.accept();
    if (probes) this.adaptOrder();
    if (probes || separation > this.probedSeparation) this.probedSeparation = separation;
    invoke(ends.accept);
    base.accept();
    corrections.findDeadline();
    this.nextStep =
      this.tries > 0 ? Math.min(base.history.nextStep, corrections.step) : base.history.nextStep;
    this.sinceProbe++;
    this.tries = 0;
    this.began = this.time;
    this.acceptStep();
    this.choice.note(this);
    return true;
  }

  /** Whether the base level should be another, for which the histories must begin anew. */
  get wantsNewBase(): boolean {
    return this.choice.isImplicit !== this.base.isImplicit || this.choice.order !== this.base.order;
  }

  interpolate(time: number, out: Float64Array): void {
    this.base.interpolate(time, out);
    this.output.solve(time, out);
  }

  sketch(time: number, out: Float64Array): void {
    this.output.cover(this.began, this.time, this.predict);
    this.base.interpolate(time, out);
    this.output.sketch(time, out);
  }

  private readonly predict = (time: number, out: Float64Array): void => this.base.interpolate(time, out);

  protected clearHistory(): void {
    this.obstacle = 'layer';
    this.output.clear();
  }

  private begin(): void {
    const { corrections, choice, sampler } = this;
    choice.order = Math.min(choice.order, this.gauge.needed);
    if (this.wantsNewBase) this.base = new (choice.isImplicit ? Bdf : Adams)(this.context, choice.order);
    corrections.count = 0;
    corrections.end = this.began = this.time;
    corrections.step = this.nextStep;
    this.adaptOrder();
    corrections.findDeadline();
    this.base.begin();
    sampler.unit = this.nextStep;
    choice.begin(this);
    this.obstacle = undefined;
    this.base.history.nextStep = this.nextStep;
    this.tries = this.untilNoiseCheck = this.probedSeparation = 0;
  }

  /** Adds the levels that the last probe has asked for, or drops one that has long been idle. */
  private adaptOrder(): void {
    const { corrections, gauge } = this;
    const { samples } = this.sampler;
    while (this.order < gauge.needed) corrections.add(samples[this.order + 1], samples[this.order]);
    this.idleProbes = gauge.needed < this.order ? this.idleProbes + 1 : 0;
    const top = this.order;
    if (this.idleProbes >= IDLE_PROBES) {
      if (corrections.count > 0) corrections.count--;
      else this.choice.order--;
      this.idleProbes = 0;
    }
    this.output.order = gauge.neededByFast;
    const { slowCount } = this.kernels.system;
    for (let i = 0; i < this.neglected.length; i++) {
      const last = i < slowCount ? Math.min(top, this.order) : gauge.neededByFast;
      this.ends.offset[i] = samples[last][i] - samples[this.base.order][i];
      this.neglected[i] = samples[last + 1][i] - samples[last][i];
    }
    this.sinceProbe = 0;
  }

  /** The layer is over once the state is as near an order as that is to the one before. */
  private isOnManifold(order: number): boolean {
    const { samples, attraction } = this.sampler;
    const { slowCount, size } = this.kernels.system;
    const { weights } = this.scale;
    let distance = 0;
    let allowed = NEAR_MANIFOLD;
    for (let i = slowCount; i < size; i++) {
      distance = Math.max(distance, Math.abs(this.state[i] - samples[order][i]) * weights[i]);
      allowed = Math.max(allowed, 2 * Math.abs(samples[order][i] - samples[order - 1][i]) * weights[i]);
    }
    this.layerLeft = Math.log(distance / allowed) / attraction.rate;
    return distance <= allowed;
  }

  /** The fastest change of a slow variable, for its size. */
  private relativeRate(): number {
    const { weights, tolerance } = this.scale;
    const [rates] = this.sampler.samples;
    let rate = 0;
    for (let i = 0; i < this.kernels.system.slowCount; i++)
      rate = Math.max(rate, Math.abs(rates[i]) * weights[i] * tolerance);
    return Math.min(rate, this.sampler.attraction.rate);
  }

  private retry(factor: number, obstacle: Obstacle): false {
    const { history } = this.base;
    this.nextStep = this.corrections.step * Math.min(this.tries > 0 ? 0.3 : 0.9, factor > 0.1 ? factor : 0.1);
    this.untilNoiseCheck = 0;
    // Old nodes mislead where the solution has turned.
    if (++this.tries > 2) history.terms = Math.min(history.terms, 2);
    return this.tries > MAX_TRIES || this.isStuck ? this.refuse(obstacle) : false;
  }

  private refuse(obstacle: Obstacle): false {
    this.obstacle = obstacle;
    return false;
  }

  private measureNoise(): void {
    this.loadState();
    estimateReducedNoise(
      this.kernels,
      this.scale,
      this.corrections.step,
      this.sampler.attraction.rate,
      this.constraints,
    );
    this.untilNoiseCheck = STEPS_PER_NOISE_CHECK;
  }
}

/** Rough nanoseconds for a trial of 64 steps, as far as can be told before the method is built. */
export function trialWorkOf({ system: { size, slowCount }, ratesWork }: Kernels): number {
  return slowCount < size && slowCount > 0
    ? 64 * (4 * LEVEL_WORK + 3 * VARIABLE_WORK * size + 10 * ratesWork)
    : Infinity;
}
