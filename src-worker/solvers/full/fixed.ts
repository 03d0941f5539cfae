import type { Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { FixedSteps } from '../core/fixed-steps.js';
import { RungeKutta, type Field } from '../core/runge-kutta.js';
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
  ) {
    const { system } = kernels;
    const field = new FullField(kernels);
    this.steps = new FixedSteps(system, field, new RungeKutta(field, system.size), dt);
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

  step(): void {
    if (!this.steps.step()) throw new Breakdown(this.steps.previous);
    this.kernels.counts.steps++;
  }

  interpolate(time: number, state: Float64Array): void {
    this.steps.interpolate(time, state);
  }
}
