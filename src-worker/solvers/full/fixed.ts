import { formatNumber } from '../../base/format.js';
import type { Kernels } from '../../compile/kernels.js';
import { copy, firstNotFinite } from '../../linalg/vectors.js';
import type { Diagnostic } from '../../base/types.js';
import { FixedSteps } from '../core/fixed-steps.js';
import type { Field } from '../core/runge-kutta.js';
import { StepCheck } from '../../monitors/fixed-step.js';
import { NumericalFailure, type FullStepper } from '../core/stepper.js';
import { breakdown } from '../../monitors/blow-up.js';

class FullField implements Field {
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

/** RK4 with a fixed step on the full system. It keeps to its grid, whatever `stopTime` says. */
export class FullRk4 implements FullStepper {
  stopTime = NaN;
  readonly pointsPerStep = 1;
  private readonly steps: FixedSteps;
  private check: StepCheck | undefined;

  constructor(
    private readonly kernels: Kernels,
    dt: number,
    private readonly refusal?: NumericalFailure,
  ) {
    this.steps = new FixedSteps(kernels.system, new FullField(kernels), dt);
    this.steps.begin(0, kernels.system.initial);
  }

  get time(): number {
    return this.steps.time;
  }

  get state(): Float64Array {
    return this.steps.state;
  }

  step(): void {
    if (this.refusal) throw this.refusal;
    if (!this.steps.step()) throw this.failure();
    this.kernels.counts.steps++;
  }

  interpolate(time: number, state: Float64Array): void {
    this.steps.interpolate(time, state);
  }

  inspect(): void {
    this.check ??= new StepCheck(this.kernels.system, this.steps, new FullField(this.kernels));
    if (this.check.isDue) this.check.check();
  }

  warnings(): Diagnostic[] {
    return this.check?.warnings() ?? [];
  }

  private failure(): NumericalFailure {
    const { kernels, steps } = this;
    const slope = new Float64Array(kernels.system.size);
    new FullField(kernels).evaluate(steps.previousState, 0, slope);
    if (steps.taken <= 1 && firstNotFinite(slope) >= 0) return breakdown(kernels, steps.previousState, 0);
    return new NumericalFailure({
      kind: 'blow-up',
      time: kernels.system.start + steps.previousTime,
      cause: `The solution is no longer finite: the step ${formatNumber(steps.dt)} is unstable for the full system, or the model blows up.`,
      remedy: 'Use a shorter step or leave it unset; radau shows whether the model itself blows up.',
    });
  }
}
