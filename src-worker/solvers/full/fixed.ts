import type { Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { FixedSteps } from '../core/fixed-steps.js';
import { RungeKutta, type Field, type OneStepMethod } from '../core/runge-kutta.js';
import { Breakdown, type FullStepper, type Position } from '../core/stepper.js';

export class FullField implements Field {
  readonly count: number;

  constructor(private readonly kernels: Kernels) {
    this.count = kernels.system.size;
  }

  evaluate(point: Float64Array, _stage: number, slope: Float64Array): boolean {
    const { kernels, count } = this;
    copy(point, kernels.state, 0, count + 1);
    kernels.allRates();
    copy(kernels.rates, slope, 0, count);
    return true;
  }
}

/** A fixed step on the full system. It keeps to its grid, whatever `stopTime` says. */
export class FixedFull implements FullStepper {
  stopTime = NaN;
  readonly pointsPerStep = 1;
  readonly steps: FixedSteps;

  constructor(
    private readonly kernels: Kernels,
    dt: number,
    method: OneStepMethod = new RungeKutta(new FullField(kernels), kernels.system.size),
    from: Position = { time: 0, state: kernels.system.initial },
  ) {
    this.steps = new FixedSteps(kernels.system, new FullField(kernels), method, dt);
    this.steps.begin(from.time, from.state);
  }

  get time(): number {
    return this.steps.time;
  }

  get state(): Float64Array {
    return this.steps.state;
  }

  step(): void {
    if (!this.steps.step()) throw new Breakdown(this.steps.previous);
    this.kernels.counts.steps++;
  }

  interpolate(time: number, state: Float64Array): void {
    this.steps.interpolate(time, state);
  }
}
