import type { LevelContext } from './base-level.js';

/** The share of the tolerance that the orders left out may take in a step. Their errors all point one way, so it is small. */
const MODELLING_SHARE = 0.05;
/** They may leave a fast variable this many tolerances off. */
const FAST_MODELLING = 5;
/** A free run goes no higher: by then a sample costs as much as a step of the full system. */
const MAX_FREE_ORDER = 8;
/** The series in ε is given up when its terms fall more slowly than this. */
const MAX_FALL = 0.5;
/** A first correction below this share of its variable shows separated scales, even where the second is larger. */
const SMALL_CORRECTION = 0.01;

/** Measures the orders in ε at the sampler's point, and says how many the tolerance needs. */
export class OrderGauge {
  /** The highest order that `find` has asked for: for the rates, and for those and the fast variables too. */
  needed = 0;
  neededByFast = 0;
  /** The step over which an error in the rates is judged. */
  step = NaN;
  /** By order: the correction to the rates and to the fast variables, in tolerances. */
  readonly slow: number[] = [];
  readonly fast: number[] = [];

  /** `fixedOrder` is unset for a free run. */
  constructor(
    private readonly context: LevelContext,
    private readonly fixedOrder: number | undefined,
    /** It then asks that the series fall only where a run enters. */
    private readonly staysReduced = false,
  ) {}

  /** The order to evaluate, to see what lies beyond the top one. The series' fall shows only from the second. */
  static probeOf(top: number): number {
    return Math.max(2, top + 1);
  }

  /** How much an order matters, where 1 is what may be left out. */
  weightOf(order: number): number {
    return Math.max((this.step * this.slow[order]) / MODELLING_SHARE, this.fast[order] / FAST_MODELLING);
  }

  /**
   * Reads the orders that have just been evaluated, and evaluates more until one can be left out. False if the series
   * gives out first. `strictness` below 1 asks for terms that fall faster.
   */
  find(evaluated: number, strictness: number): boolean {
    const { sampler, scale } = this.context;
    const fall = strictness * MAX_FALL;
    for (let order = evaluated; ; order++) {
      this.measure(order);
      for (let j = 2; j <= order && (strictness < 1 || !this.staysReduced); j++) {
        // One term can pass through zero by chance, but not two in a row.
        const before =
          j > 2 ? fall * this.weightOf(j - 2) : SMALL_CORRECTION / (FAST_MODELLING * scale.tolerance);
        if (this.weightOf(j) > Math.max(1, fall * this.weightOf(j - 1), fall * before)) return false;
      }
      if (this.fixedOrder !== undefined) return ((this.needed = this.neededByFast = this.fixedOrder), true);
      let needed = order;
      while (needed > 0 && this.weightOf(needed) <= strictness) needed--;
      this.neededByFast = needed;
      while (needed > 0 && this.step * this.slow[needed] <= strictness * MODELLING_SHARE) needed--;
      this.needed = needed;
      if (this.neededByFast < order) return true;
      if (order > MAX_FREE_ORDER || !sampler.evaluate(order + 1, true)) return false;
    }
  }

  private measure(highest: number): void {
    const { kernels, sampler, scale } = this.context;
    const { slowCount, size } = kernels.system;
    const { weights } = scale;
    for (let order = 0; order <= highest; order++) {
      const upper = sampler.samples[order];
      const lower = sampler.samples[Math.max(0, order - 1)];
      let slow = 0;
      let fast = 0;
      for (let i = 0; i < slowCount; i++)
        slow = Math.max(slow, Math.abs(upper[i] - (order > 0 ? lower[i] : 0)) * weights[i]);
      for (let i = slowCount; i < size; i++)
        fast = Math.max(fast, Math.abs(upper[i] - lower[i]) * weights[i]);
      this.slow[order] = slow;
      this.fast[order] = fast;
    }
  }
}
