import type { Kernels } from '../compile/kernels.js';
import { startConsistently } from './core/consistency.js';
import { ErrorScale } from './core/error-scale.js';
import { NumericalFailure, endsSolve, type Breakdown, type FullStepper } from './core/stepper.js';
import { withEvents } from './events/switching.js';
import { watchesFor, type Watches } from './events/watches.js';
import { Radau } from './full/radau.js';

/** Steps that a survey may take: enough for many periods of a small model, and about a second for a large one. */
export const surveyBudget = (size: number): number => Math.min(3000, Math.max(100, Math.round(2e5 / size)));

/** A rough implicit solve from which something is learnt of a model. It stops at switches, and never throws. */
export class Pilot {
  readonly stepper: FullStepper;
  readonly watches: Watches | undefined;
  steps = 0;
  /** What has ended it early. */
  trouble: Breakdown | NumericalFailure | undefined;
  private readonly span: number;

  constructor(
    { frozen, system }: Kernels,
    tolerance: number,
    private readonly maxSteps: number,
  ) {
    const inconsistency = startConsistently(frozen);
    this.trouble = inconsistency && new NumericalFailure(inconsistency);
    this.watches = watchesFor(frozen);
    this.stepper = withEvents(frozen, new Radau(frozen, new ErrorScale(frozen, tolerance)), this.watches);
    this.span = system.end - system.start;
  }

  get canStep(): boolean {
    return !this.trouble && this.steps < this.maxSteps && this.stepper.time < this.span;
  }

  /** `through` is something that takes the step with `stepper`. */
  step(through: { step(): void } = this.stepper): void {
    try {
      through.step();
      this.steps++;
    } catch (error) {
      if (!endsSolve(error)) throw error;
      this.trouble = error;
    }
  }
}
