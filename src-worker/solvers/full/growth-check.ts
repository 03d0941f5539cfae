import { Kernels } from '../../compile/kernels.js';
import { decayRate } from '../../linalg/spectrum.js';
import type { Diagnostic } from '../../run/types.js';
import type { Stepper } from '../stepper.js';
import { ScalePrograms } from './error-scale.js';
import { regrowthRate } from './extinction.js';
import { PoleWatch } from './pole-watch.js';
import { RevivalWatch } from './revival.js';

/** A step hides a growing mode if the mode would grow by more than e to this power within it. */
const HIDDEN = 3;
/** Hidden growth by e to this power would bring even round-off into view. */
const HARMFUL = 30;
/** A variable that has died out holds nothing but error, so far less growth does harm. */
const EXTINCT_WEIGHT = 10;
/** Real parts below this share of the largest rate are the round-off of a zero eigenvalue. */
const ROUND_OFF = 1e-7;
/** Larger systems are checked only for variables that have died out. */
const MOST_DENSE = 70;
/** The gap between two checks grows by this share of the steps so far, and of the work for eigenvalues. */
const THINNING = 0.02;

/**
 * Warns where an adaptive solver cannot see a mode that grows: an implicit step damps it, or its variable has fallen
 * below all resolution. The run then keeps to an unstable state that the true solution leaves, or leaves it too soon.
 */
export class GrowthCheck {
  readonly warnings: Diagnostic[] = [];
  /** Its own, since the solver keeps its Jacobian between steps. */
  private readonly kernels: Kernels;
  private readonly state: Float64Array;
  private readonly hasMoved: Uint8Array;
  private readonly scale: ScalePrograms;
  private readonly revival: RevivalWatch;
  private readonly pole: PoleWatch;
  private time = 0;
  private steps = 0;
  /** The next check is due at this step, or at this time if steps have grown long. */
  private nextCheck = 0;
  private latestCheck = 0;
  private growth = 0;
  private since = NaN;

  constructor(ofSolver: Kernels) {
    const { system, workspace } = ofSolver;
    this.kernels = new Kernels(system.frozen?.live ?? system, workspace);
    this.state = this.kernels.state.subarray(0, system.size);
    this.hasMoved = new Uint8Array(system.size);
    this.scale = ScalePrograms.of(ofSolver);
    this.revival = new RevivalWatch(this.kernels, this.scale);
    this.pole = new PoleWatch(system);
  }

  inspect(stepper: Stepper): void {
    const [from, to] = [this.time, stepper.time];
    this.time = to;
    if (this.warnings.length > 0) return;
    const { start, end, size } = this.kernels.system;
    stepper.interpolate(to, this.state);
    this.kernels.state[size] = start + to;
    const atPole = this.pole.find(this.state, from, to, this.scale.arrays.tolerance[0]);
    if (atPole) return void this.warnings.push(atPole);
    if (this.revival.find(this.state, to - from))
      return this.warn(this.growth > 0 ? this.since : start + from);
    if (this.steps++ < this.nextCheck && to < this.latestCheck) return;
    this.latestCheck = to + THINNING * (end - start);
    const growth = this.hiddenGrowth(to - from);
    if (this.growth === 0) this.since = start + from;
    this.growth = growth > 0 ? this.growth + growth : 0;
    const gap = THINNING * (this.steps + (size <= MOST_DENSE ? size ** 2 : 0));
    this.nextCheck = this.steps + (growth > 0 ? 0 : gap);
    if (this.growth >= HARMFUL) this.warn(this.since);
  }

  private warn(time: number): void {
    this.warnings.push({
      kind: 'accuracy',
      time,
      cause:
        'The solution keeps to an unstable state here. When it leaves that state depends on deviations too small to be computed.',
      remedy:
        'Do not trust what follows. A small influx, or the logarithm of a variable that dies out, makes the model well posed.',
    });
  }

  private hiddenGrowth(step: number): number {
    const { state, hasMoved, kernels } = this;
    const { system } = kernels;
    state.forEach((value, i) => {
      if (value !== system.initial[i]) hasMoved[i] = 1;
    });
    const extinct = EXTINCT_WEIGHT * regrowthRate(kernels, hasMoved, this.scale.resolutionOf(state)) * step;
    const damped = system.size <= MOST_DENSE ? this.growthRate() * step : 0;
    return Math.max(extinct, damped > HIDDEN ? damped : 0);
  }

  private growthRate(): number {
    const { hasMoved, kernels } = this;
    const jacobian = kernels.jacobian('all');
    const { pattern, values } = jacobian;
    kernels.differentiate(jacobian);
    let fastest = 0;
    hasMoved.forEach((moved, i) => {
      fastest = Math.max(fastest, Math.abs(values[pattern.diagonal[i]]));
      // A variable that has never moved, such as an absent species, rests there exactly.
      if (!moved) values.fill(0, pattern.rowStart[i], pattern.rowStart[i + 1]);
    });
    const rate = -decayRate(pattern, values);
    return rate > ROUND_OFF * fastest ? rate : 0;
  }
}
