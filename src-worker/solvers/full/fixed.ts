import type { Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { FixedSteps } from '../core/fixed-steps.js';
import { RungeKutta, type Field } from '../core/runge-kutta.js';
import { Breakdown, type AdaptiveStepper, type Position } from '../core/stepper.js';
import type { SwitchWatch } from '../events/switch-watch.js';
import { timedWatchFor } from '../events/watches.js';

export class FullField implements Field {
  readonly count: number;
  /** The model's time is held here, so that a step which ends on a switch sees only the near side of it. */
  latestTime = Infinity;

  constructor(private readonly kernels: Kernels) {
    this.count = kernels.system.size;
  }

  evaluate(point: Float64Array, _stage: number, slope: Float64Array): boolean {
    const { kernels, count } = this;
    copy(point, kernels.state, 0, count + 1);
    if (point[count] > this.latestTime) kernels.state[count] = this.latestTime;
    kernels.allRates();
    copy(kernels.rates, slope, 0, count);
    return true;
  }
}

/** A fixed step on the full system. It keeps to its grid, whatever `stopTime` says. */
export class FixedFull implements AdaptiveStepper {
  readonly isImplicit = false;
  stopTime = NaN;
  readonly pointsPerStep = 1;
  readonly steps: FixedSteps;
  protected readonly field: FullField;

  constructor(
    protected readonly kernels: Kernels,
    dt: number,
  ) {
    const { system } = kernels;
    const field = (this.field = new FullField(kernels));
    this.steps = new FixedSteps(system, field, new RungeKutta(field, system.size), dt);
    this.stopTime = system.end - system.start;
    this.restart({ time: 0, state: system.initial });
  }

  get time(): number {
    return this.steps.time;
  }

  get state(): Float64Array {
    return this.steps.state;
  }

  restart({ time, state }: Position): void {
    this.steps.begin(time, state);
  }

  resume(from: Position): void {
    this.restart(from);
  }

  step(): void {
    if (!this.steps.step()) throw new Breakdown(this.steps.previous);
    this.kernels.counts.steps++;
  }

  interpolate(time: number, state: Float64Array): void {
    this.steps.interpolate(time, state);
  }
}

/** Fixed steps that end on their stop. */
export class FixedToStop extends FixedFull {
  override step(): void {
    this.steps.stopTime = this.stopTime;
    super.step();
  }
}

/** Switches are looked for this many steps ahead, so that the search costs little beside the steps. */
const LOOK_AHEAD = 64;

/** Fixed steps that end on every switch that time alone throws, and begin their grid afresh there. */
export function fixedWithTimedSwitches(kernels: Kernels, dt: number): FixedFull {
  const watch = timedWatchFor(kernels.frozen);
  return watch ? new CutAtSwitches(kernels, dt, watch) : new FixedFull(kernels, dt);
}

class CutAtSwitches extends FixedFull {
  /** Up to here it is known where the next switch is, or that there is none. */
  private searchedTo = 0;

  constructor(
    kernels: Kernels,
    dt: number,
    private readonly watch: SwitchWatch,
  ) {
    super(kernels, dt);
  }

  override step(): void {
    const { steps, field } = this;
    const { start, end } = this.kernels.system;
    if (steps.time === steps.stopTime) {
      field.latestTime = Infinity;
      steps.stopTime = end - start;
      this.restart(this);
    }
    if (field.latestTime === Infinity && this.searchedTo < Math.min(steps.time + 2 * steps.dt, end - start))
      this.search(Math.min(steps.time + LOOK_AHEAD * steps.dt, end - start));
    super.step();
  }

  private search(until: number): void {
    const { watch, kernels } = this;
    // The modes are shared with whatever watches the other switches.
    const { modes } = kernels.frozen;
    const kept = modes.slice();
    watch.settle(this);
    watch.from = this.time;
    watch.time = until;
    if (watch.find({ interpolate: () => undefined })) {
      this.steps.stopTime = watch.time;
      this.field.latestTime = kernels.system.start + watch.sound;
    }
    this.searchedTo = watch.time;
    modes.set(kept);
  }
}
