import type { Diagnostic } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import { growthRateAbove } from '../linalg/spectrum.js';
import { motionOf } from '../solvers/core/motion.js';
import { ScalePrograms } from '../solvers/core/error-scale.js';
import type { AdaptiveStepper, Stepper } from '../solvers/core/stepper.js';
import { Amplification } from './amplification.js';
import { LostVariables } from './lost-variables.js';
import type { Monitor } from './monitor.js';

/** A step hides a growing mode if the mode would grow by more than e to this power within it. */
const HIDDEN = 3;
/** Hidden growth by e to this power would bring even round-off into view. */
const HARMFUL = 30;
/** A variable that has died out holds nothing but error, so far less growth does harm. */
const LOST_WEIGHT = 10;
/** Real parts below this share of the largest rate are the round-off of a zero eigenvalue. */
const ROUND_OFF = 1e-7;
/** Up to this size eigenvalues are cheap, and every step is a candidate. Above it, only implicit ones are. */
const SMALL = 70;
/** Growth by up to this many times the variables' own rate is theirs, and so is a factor of e in an oscillation. */
const OWN_GROWTH = 4;
/** The gap between two checks grows by this share of the steps so far, and of the work for eigenvalues. */
const THINNING = 0.02;
/** Constraints that link more pairs of variables than this, beyond what the Jacobian holds, make eigenvalues too dear. */
const MAX_FILL = 20_000;
/** They find the onset to a sixteenth of the step. */
const ONSET_HALVINGS = 4;

/**
 * Warns where an adaptive solver cannot see a mode that grows: an implicit step damps it, its variable has fallen
 * below all resolution, or it grows from errors alone. The run then keeps to an unstable state that the true solution leaves, or leaves it too soon.
 */
export class GrowthMonitor implements Monitor {
  lost: number[] = [];
  private readonly found: Diagnostic[] = [];
  /** Of the live system, whose switches answer when a variable is raised. */
  private readonly kernels: Kernels;
  private readonly state: Float64Array;
  private readonly unseen: LostVariables;
  /** Unset where eigenvalues are too dear to follow a mode. */
  private readonly amplification: Amplification | undefined;
  private time = 0;
  private steps = 0;
  /** The next check is due at this step, or at this time if steps have grown long. */
  private nextCheck = 0;
  private latestCheck = 0;
  private growth = 0;
  private since = NaN;

  constructor(
    private readonly ofSolver: Kernels,
    private readonly solver: Pick<AdaptiveStepper, 'isImplicit'>,
    /** The relative error that a step may make. */
    stepError: number,
  ) {
    this.kernels = ofSolver.live;
    this.state = this.kernels.state.subarray(0, ofSolver.system.size);
    this.unseen = new LostVariables(this.kernels, ScalePrograms.of(ofSolver), this.state);
    this.amplification =
      this.state.length <= SMALL
        ? new Amplification(ScalePrograms.of(ofSolver), this.state, stepError)
        : undefined;
  }

  inspect(stepper: Stepper): void {
    const [from, to] = [this.time, stepper.time];
    this.time = to;
    if (this.found.length > 0) return;
    const { start, end, size } = this.kernels.system;
    this.load(stepper, to);
    if (this.hasGrownBack(to - from)) return this.warn(this.growth > 0 ? this.since : start + from);
    this.unseen.update();
    const isDue = this.steps++ >= this.nextCheck || to >= this.latestCheck;
    if (this.amplification && (isDue || to >= this.amplification.nextLook)) this.follow(this.amplification);
    if (!isDue || this.found.length > 0) return;
    this.latestCheck = to + THINNING * (end - start);
    const growth = this.hiddenGrowth(to - from);
    if (Number.isNaN(growth)) return this.warnUnchecked(start + from);
    if (this.growth === 0 && growth > 0) this.since = start + this.onset(stepper, from, to);
    this.growth = growth > 0 ? this.growth + growth : 0;
    const gap = THINNING * (this.steps + Math.min(size, SMALL) ** 2);
    this.nextCheck = this.steps + (growth > 0 ? 0 : gap);
    if (this.growth >= HARMFUL) this.warn(this.since);
  }

  warnings(): Diagnostic[] {
    return this.found;
  }

  private follow(amplification: Amplification): void {
    const { start, end } = this.kernels.system;
    amplification.note(this.time, this.rateAbove(amplification.limit / (end - start)) || 0);
    if (amplification.isHarmful) this.warn(start + amplification.since);
  }

  /** Whether a lost variable has come back into view, from nothing but its error, between two checks. */
  private hasGrownBack(step: number): boolean {
    const { unseen } = this;
    unseen.look();
    if (!(unseen.surfacing < Infinity) || unseen.hasInflux()) return false;
    const rate = unseen.growthRate();
    return rate > 0 && unseen.surfacing < 1 + OWN_GROWTH * rate * step;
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
    this.found.push({
      kind: 'accuracy',
      time,
      cause:
        'The eigenvalues of this large system could not be found, so it is not known whether the solution keeps to an unstable state here.',
      remedy: 'Compare with rk8 over a short span, or solve a smaller version of the model.',
    });
  }

  private warn(time: number): void {
    this.lost = this.unseen.slots;
    this.found.push({
      kind: 'accuracy',
      time,
      cause:
        'The solution keeps to an unstable state here. When it leaves that state depends on deviations too small to be computed.',
      remedy:
        'Do not trust what follows, unless a tighter tolerance gives the same. A small influx or forcing, or the logarithm of a variable that dies out, makes the model well posed.',
    });
  }

  private hiddenGrowth(step: number): number {
    const canDamp = this.state.length <= SMALL || this.solver.isImplicit;
    return (
      Math.max(LOST_WEIGHT * this.unseen.growthRate(), canDamp ? this.rateAbove(HIDDEN / step) : 0) * step
    );
  }

  /** The rate of a mode that grows faster than this; 0 if there is none, and NaN if that is not known. */
  private rateAbove(least: number): number {
    const { ofSolver } = this;
    const jacobian = ofSolver.jacobian('all');
    const motion = motionOf(ofSolver, 'all');
    if (motion.fill > MAX_FILL + jacobian.values.length) return 0;
    const { pattern } = motion;
    // The solver keeps its Jacobian between steps.
    const kept = jacobian.values.slice();
    ofSolver.state.set(this.kernels.state);
    ofSolver.differentiate(jacobian);
    const values = motion.of(jacobian.values).slice();
    jacobian.values.set(kept);
    let fastest = 0;
    this.unseen.hasMoved.subarray(0, pattern.size).forEach((moved, i) => {
      fastest = Math.max(fastest, Math.abs(values[pattern.diagonal[i]]));
      // A variable that has never moved, such as an absent species, rests there exactly.
      if (!moved) values.fill(0, pattern.rowStart[i], pattern.rowStart[i + 1]);
    });
    return growthRateAbove(Math.max(least, ROUND_OFF * fastest), pattern, values);
  }
}
