import type { Diagnostic } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import { growthRateAbove } from '../linalg/spectrum.js';
import { ScalePrograms } from '../solvers/core/error-scale.js';
import type { Stepper } from '../solvers/core/stepper.js';
import { PoleWatch } from './blow-up.js';
import { regrowthRate, RevivalWatch } from './lost-variables.js';

/** A step hides a growing mode if the mode would grow by more than e to this power within it. */
const HIDDEN = 3;
/** Hidden growth by e to this power would bring even round-off into view. */
const HARMFUL = 30;
/** A variable that has died out holds nothing but error, so far less growth does harm. */
const EXTINCT_WEIGHT = 10;
/** Real parts below this share of the largest rate are the round-off of a zero eigenvalue. */
const ROUND_OFF = 1e-7;
/** Up to this size eigenvalues are cheap, and every step is a candidate. Above it, only implicit ones are. */
const SMALL = 70;
/** The gap between two checks grows by this share of the steps so far, and of the work for eigenvalues. */
const THINNING = 0.02;
const ONSET_HALVINGS = 4;

/**
 * Warns where an adaptive solver cannot see a mode that grows: an implicit step damps it, or its variable has fallen
 * below all resolution. The run then keeps to an unstable state that the true solution leaves, or leaves it too soon.
 */
export class GrowthCheck {
  readonly warnings: Diagnostic[] = [];
  /** The variables that had died out when a warning was given. A solve that follows them down may get past it. */
  lost: number[] = [];
  /** Of the live system, whose switches answer when a variable is raised. */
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

  constructor(private readonly ofSolver: Kernels) {
    const { system } = ofSolver;
    this.kernels = ofSolver.live;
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
    this.load(stepper, to);
    const atPole = this.pole.find(this.state, from, to, this.scale.arrays.tolerance[0]);
    if (atPole) return void this.warnings.push(atPole);
    if (this.revival.find(this.state, to - from))
      return this.warn(this.growth > 0 ? this.since : start + from);
    if (this.steps++ < this.nextCheck && to < this.latestCheck) return;
    this.latestCheck = to + THINNING * (end - start);
    const growth = this.hiddenGrowth(to - from);
    if (Number.isNaN(growth)) return this.warnUnchecked(start + from);
    if (this.growth === 0 && growth > 0) this.since = start + this.onset(stepper, from, to);
    this.growth = growth > 0 ? this.growth + growth : 0;
    const gap = THINNING * (this.steps + Math.min(size, SMALL) ** 2);
    this.nextCheck = this.steps + (growth > 0 ? 0 : gap);
    if (this.growth >= HARMFUL) this.warn(this.since);
  }

  private load(stepper: Stepper, time: number): void {
    const { state, system } = this.kernels;
    stepper.interpolate(time, this.state);
    state[system.size] = system.start + time;
  }

  /** When the growth began, within a step that may be long. */
  private onset(stepper: Stepper, from: number, to: number): number {
    let [stable, growing] = [from, to];
    for (let left = ONSET_HALVINGS; left > 0; left--) {
      const middle = (stable + growing) / 2;
      this.load(stepper, middle);
      if (this.hiddenGrowth(to - from) === 0) stable = middle;
      else growing = middle;
    }
    this.load(stepper, to);
    return stable;
  }

  private warnUnchecked(time: number): void {
    this.warnings.push({
      kind: 'accuracy',
      time,
      cause:
        'The eigenvalues of this large system could not be found, so it is not known whether the solution keeps to an unstable state here.',
      remedy: 'Compare with rk8 over a short span, or solve a smaller version of the model.',
    });
  }

  private extinct(): number[] {
    const { state, hasMoved, scale } = this;
    const floor = scale.resolutionOf(state);
    return [...state.keys()].filter((i) => hasMoved[i] && scale.isLost(i, state[i], floor));
  }

  private warn(time: number): void {
    this.lost = [...new Set([...this.revival.dead, ...this.extinct()])];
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
    const regrowth = regrowthRate(kernels, this.extinct(), this.scale.resolutionOf(state));
    const canDamp =
      system.size <= SMALL || this.ofSolver.counts.factorizations > this.ofSolver.counts.microSolves;
    return Math.max(EXTINCT_WEIGHT * regrowth, canDamp ? this.dampedRate(step) : 0) * step;
  }

  /** The rate of a mode that grows too fast for the step to see it; 0 if there is none, and NaN if that is not known. */
  private dampedRate(step: number): number {
    const { hasMoved, ofSolver } = this;
    const jacobian = ofSolver.jacobian('all');
    const { pattern } = jacobian;
    // The solver keeps its Jacobian between steps.
    const kept = jacobian.values.slice();
    ofSolver.state.set(this.kernels.state);
    ofSolver.differentiate(jacobian);
    const values = jacobian.values.slice();
    jacobian.values.set(kept);
    let fastest = 0;
    hasMoved.forEach((moved, i) => {
      fastest = Math.max(fastest, Math.abs(values[pattern.diagonal[i]]));
      // A variable that has never moved, such as an absent species, rests there exactly.
      if (!moved) values.fill(0, pattern.rowStart[i], pattern.rowStart[i + 1]);
    });
    return growthRateAbove(Math.max(HIDDEN / step, ROUND_OFF * fastest), pattern, values);
  }
}
