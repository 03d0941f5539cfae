import type { Kernels } from '../../compile/kernels.js';
import { TINY, copy } from '../../linalg/vectors.js';
import { hasFastMotion } from '../../system/system.js';
import { FLOOR_SHARE } from '../core/error-scale.js';
import type { FullStepper } from '../core/stepper.js';
import { attraction } from './attraction.js';
import { DifferenceManifold, type Manifold } from './manifold.js';
import { Newton } from './newton.js';

/** Checks are this many decay times apart. */
const CHECK_INTERVAL = 1.5;
/** A distance has stalled when it falls at less than this share of the fast rate. */
const STALLED_RATE = 1 / 3;
/** A stall counts only this near the manifold, in multiples of |Γ₁ − Γ₀|. */
const NEAR = 3;

/** The initial layer: the full system, followed until its distance from the manifold stops falling at the fast rate. */
export class Layer<Solver extends FullStepper = FullStepper> {
  isCrossed = false;
  /** β at the last check; NaN while no attracting root is in reach. */
  decayRate = NaN;
  private readonly firstOrder: DifferenceManifold;
  private readonly point: Float64Array;
  private readonly size: Float64Array;
  /** Each variable's distance at the last check. */
  private readonly gaps: Float64Array;
  private origin = 0;
  private nextCheck = 0;
  private lastCheck = NaN;
  private lastDistance = NaN;
  private stalls = 0;

  /** The distance is from `manifold` at its highest order, or from Γ₁ if there is none. `floor` is the solver's accuracy. */
  constructor(
    private readonly kernels: Kernels,
    readonly stepper: Solver,
    private readonly floor: number,
    private readonly manifold?: Manifold,
  ) {
    const { size } = kernels.system;
    this.firstOrder = new DifferenceManifold(kernels, new Newton(kernels), 1, NaN);
    this.point = new Float64Array(size + 1);
    this.size = new Float64Array(kernels.system.differentialCount);
    this.gaps = new Float64Array(kernels.system.differentialCount);
  }

  /** Γ₀ at the last check. */
  get root(): Float64Array {
    return this.firstOrder.guess;
  }

  /** Begins another layer where the stepper now is. */
  reopen(): void {
    this.origin = this.nextCheck = this.stepper.time;
    this.decayRate = this.lastDistance = NaN;
    this.stalls = 0;
    this.isCrossed = false;
  }

  step(stop = this.kernels.system.end - this.kernels.system.start): void {
    this.stepper.stopTime = this.nextCheck > this.stepper.time ? Math.min(this.nextCheck, stop) : stop;
    this.stepper.step();
    if (this.stepper.time >= this.nextCheck) this.check();
  }

  private check(): void {
    const { kernels, firstOrder, point } = this;
    const { time, state } = this.stepper;
    const { size, start } = kernels.system;
    copy(state, point, 0, size);
    point[size] = start + time;
    copy(state, firstOrder.guess, 0, size);
    if (!hasFastMotion(kernels.system)) {
      // Constraints alone have no layer. The one step taken has moved variables off zero, where no relative error holds.
      this.decayRate = attraction(kernels, point, state);
      this.isCrossed = true;
      return;
    }
    const rate = firstOrder.evaluate(point, 0) ? attraction(kernels, point, firstOrder.guess) : NaN;
    // Any step well below the decay time gives Γ₁ accurately enough to judge nearness by.
    firstOrder.eta = 1e-4 / rate;
    if (!(rate > 0 && firstOrder.evaluate(point, 1))) {
      // A singular or repelling start is left to the full system, which finds the attracting branch by itself.
      this.decayRate = this.lastDistance = NaN;
      this.stalls = 0;
      this.nextCheck = 1.2 * (time - this.origin) + this.origin;
      return;
    }
    const lag = this.distance(firstOrder.gamma[1], firstOrder.gamma[0]);
    const manifold = this.manifold ?? firstOrder;
    if (manifold !== firstOrder) {
      manifold.guess.set(firstOrder.guess);
      manifold.evaluate(point, manifold.gamma.length - 1);
    }
    // The nearest order, since round-off can spoil the highest.
    const distances = manifold.gamma
      .slice(0, manifold.reached + 1)
      .map((gamma) => this.distance(state, gamma));
    const distance = Math.min(...distances);
    const fall = Math.exp(-STALLED_RATE * rate * (time - this.lastCheck));
    this.stalls = distance >= this.lastDistance * fall ? this.stalls + 1 : 0;
    const isAnyFalling = this.isAnyFalling(manifold.gamma[distances.indexOf(distance)], fall);
    this.isCrossed =
      distances[distances.length - 1] <= this.floor ||
      (this.stalls >= 2 && !isAnyFalling && distance <= NEAR * lag + 1e3 * this.floor);
    this.decayRate = rate;
    this.lastCheck = time;
    this.lastDistance = distance;
    // A layer that will not end is checked ever more rarely.
    this.nextCheck = time + (CHECK_INTERVAL / rate) * (this.stalls > 8 ? this.stalls / 8 : 1);
  }

  /** A variable that grows from zero lags by a large share of itself, and so can hide another that is still in its layer. */
  private isAnyFalling(nearest: Float64Array, fall: number): boolean {
    const { gaps, size } = this;
    const [root, first] = this.firstOrder.gamma;
    let isFalling = false;
    for (let i = this.kernels.system.slowCount; i < gaps.length; i++) {
      const gap = Math.abs(this.stepper.state[i] - nearest[i]);
      isFalling ||=
        gap < fall * gaps[i] && gap > NEAR * Math.abs(first[i] - root[i]) + 1e3 * this.floor * size[i];
      gaps[i] = gap;
    }
    return isFalling;
  }

  /** The largest difference in a fast variable, relative to the largest size that this variable has had. */
  private distance(a: Float64Array, b: Float64Array): number {
    const { size } = this;
    const { state } = this.stepper;
    const { initial, slowCount } = this.kernels.system;
    let [distance, largest] = [0, 0];
    for (let i = slowCount; i < size.length; i++) {
      size[i] = Math.max(size[i], Math.abs(state[i]), Math.abs(initial[i]), Math.abs(this.root[i]));
      largest = Math.max(largest, size[i]);
    }
    for (let i = slowCount; i < size.length; i++)
      distance = Math.max(distance, Math.abs(a[i] - b[i]) / (size[i] + FLOOR_SHARE * largest + TINY));
    return distance;
  }
}
