import type { Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY, copy, firstNotFinite } from '../../linalg/vectors.js';
import { Constraints } from './constraints.js';
import type { ErrorScale } from './error-scale.js';
import { Breakdown, type AdaptiveStepper, type Position } from './stepper.js';

/** A step that comes this near the stop is stretched to land on it. */
const STRETCH = 1.01;
/** As a share of the time. */
const MIN_STEP = 4 * PRECISION;
/** A variable has arrived at zero when it would take less than this share of the time to get there. */
const LANDING = 1e4 * PRECISION;

/** A method that chooses its own steps. */
export abstract class Adaptive implements AdaptiveStepper {
  time = NaN;
  stopTime = NaN;
  /** The length of the next try; NaN leaves the first one to the method. */
  nextStep = NaN;
  /** Rough nanoseconds that a step takes, by the model of `workOf`. */
  stepWork = NaN;
  abstract readonly pointsPerStep: number;
  abstract readonly isImplicit: boolean;
  /** Where the current try ends. */
  protected end = NaN;
  protected readonly constraints: Constraints | undefined;

  constructor(
    protected readonly kernels: Kernels,
    protected readonly scale: ErrorScale,
    readonly state: Float64Array,
  ) {
    const { start, end, initial } = kernels.system;
    this.constraints = Constraints.of(kernels);
    state.set(initial);
    this.time = 0;
    this.stopTime = end - start;
  }

  /** Whether the step has shrunk below what the time can resolve. */
  get isStuck(): boolean {
    return this.nextStep <= MIN_STEP * this.time + TINY;
  }

  /** One try, which sets `nextStep` either way. With `isTrial` it takes over from another method in mid-run. */
  abstract attempt(isTrial: boolean): boolean;
  abstract interpolate(time: number, out: Float64Array): void;
  /** Drops all that it knew of the solution's past. */
  protected abstract clearHistory(): void;

  step(): void {
    while (!this.attempt(false))
      if (this.isStuck && !this.landOnZero() && !this.leaveStart()) throw new Breakdown(this);
  }

  restart(from: Position): void {
    this.resume(from);
    this.nextStep = NaN;
  }

  resume(from: Position): void {
    copy(from.state, this.state, 0, this.state.length);
    this.time = from.time;
    this.clearHistory();
  }

  /** Under a root, as in x' = −√x, a variable reaches zero in finite time and stays. No step can end there by itself. */
  private landOnZero(): boolean {
    const { kernels, state, time } = this;
    const { rates } = kernels;
    this.loadState();
    kernels.allRates();
    const arriving = [...state.subarray(0, kernels.system.differentialCount).keys()].filter((i) => {
      const timeLeft = -state[i] / rates[i];
      return timeLeft > 0 && timeLeft < LANDING * time;
    });
    for (const i of arriving) kernels.state[i] = 0;
    kernels.allRates();
    if (arriving.length === 0 || arriving.some((i) => rates[i] !== 0) || firstNotFinite(rates) >= 0)
      return false;
    for (const i of arriving) state[i] = 0;
    this.restart(this);
    return true;
  }

  /** A constrained variable may start as √t, whose relative error no shorter step lessens. A tiny Euler step gets past. */
  private leaveStart(): boolean {
    const { kernels, state } = this;
    if (!this.constraints || this.time > 0) return false;
    this.loadState();
    kernels.allRates();
    this.time = PRECISION ** 2 * this.stopTime;
    for (let i = 0; i < kernels.system.differentialCount; i++) state[i] += this.time * kernels.rates[i];
    this.restart(this);
    return true;
  }

  protected setStepEnd(): void {
    if (this.isStuck) this.nextStep = MIN_STEP * this.time + TINY;
    this.end =
      this.time + STRETCH * this.nextStep >= this.stopTime ? this.stopTime : this.time + this.nextStep;
  }

  protected acceptStep(): void {
    this.time = this.end;
    this.kernels.counts.steps++;
  }

  protected loadState(): void {
    const { kernels, state } = this;
    copy(state, kernels.state, 0, state.length);
    kernels.state[state.length] = kernels.system.start + this.time;
  }
}
