import { Kernels } from '../../compile/kernels.js';
import { decayRate } from '../../linalg/spectrum.js';
import type { Diagnostic } from '../../run/types.js';
import type { Stepper } from '../stepper.js';
import { NEGLIGIBLE } from './error-scale.js';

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
/** The gap between two checks grows by this share of the steps so far. */
const THINNING = 0.02;

/**
 * Warns where an adaptive solver cannot see a mode that grows: an implicit step damps it, or its variable has fallen
 * below all resolution. The run then keeps to an unstable state that the true solution leaves, or leaves it too soon.
 */
export class GrowthCheck {
  readonly warnings: Diagnostic[] = [];
  /** Its own, since the solver keeps its Jacobian between steps. */
  private kernels: Kernels | undefined;
  private readonly state: Float64Array;
  private readonly hasMoved: Uint8Array;
  private time = 0;
  private steps = 0;
  private nextCheck = 0;
  private growth = 0;
  private since = NaN;

  constructor(private readonly solver: Kernels) {
    this.state = new Float64Array(solver.system.size);
    this.hasMoved = new Uint8Array(solver.system.size);
  }

  inspect(stepper: Stepper): void {
    const [from, to] = [this.time, stepper.time];
    this.time = to;
    if (this.warnings.length > 0 || this.steps++ < this.nextCheck) return;
    stepper.interpolate(to, this.state);
    const growth = this.hiddenGrowth(to - from);
    if (this.growth === 0) this.since = this.solver.system.start + from;
    this.growth = growth > 0 ? this.growth + growth : 0;
    if (growth === 0)
      this.nextCheck = this.steps * (1 + THINNING) + Math.min(this.state.length, MOST_DENSE) ** 2 * THINNING;
    if (this.growth < HARMFUL) return;
    this.warnings.push({
      kind: 'accuracy',
      time: this.since,
      cause:
        'The solution keeps to an unstable state here. When it leaves that state depends on deviations too small to be computed.',
      remedy:
        'Do not trust what follows. A small influx, or the logarithm of a variable that dies out, makes the model well posed.',
    });
  }

  private hiddenGrowth(step: number): number {
    const { state, hasMoved, solver } = this;
    const { system } = solver;
    const kernels = (this.kernels ??= new Kernels(system.frozen?.live ?? system, solver.workspace));
    const jacobian = kernels.jacobian('all');
    const { pattern, values } = jacobian;
    kernels.state.set(state);
    kernels.state[system.size] = system.start + this.time;
    kernels.differentiate(jacobian);
    const floor = NEGLIGIBLE * state.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    let [extinct, fastest] = [0, 0];
    state.forEach((value, i) => {
      if (value !== system.initial[i]) hasMoved[i] = 1;
      const own = values[pattern.diagonal[i]];
      fastest = Math.max(fastest, Math.abs(own));
      if (hasMoved[i] && Math.abs(value) <= floor) extinct = Math.max(extinct, EXTINCT_WEIGHT * own * step);
      // A variable that has never moved, such as an absent species, rests there exactly.
      if (!hasMoved[i]) values.fill(0, pattern.rowStart[i], pattern.rowStart[i + 1]);
    });
    const rate = system.size <= MOST_DENSE ? -decayRate(pattern, values) : 0;
    return Math.max(extinct, rate > ROUND_OFF * fastest && rate * step > HIDDEN ? rate * step : 0);
  }
}
