/** Solves that would run on and on. They are judged by counts, so that every machine gives up at the same step. */
import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import { NumericalFailure, type Stepper } from '../solvers/core/stepper.js';
import type { System } from '../system/system.js';
import type { Monitor } from './monitor.js';

/** Half a minute, in the nanoseconds of the model of work. */
const MAX_STIFF_WORK = 3e10;
/** Recording a step takes about as long again as the step, and this many nanoseconds besides. */
const RECORDING_WORK = 1000;
/** Stiffness is judged over stretches of a fiftieth of a second's work, and of at least this many steps. */
const [STRETCH_WORK, MIN_STRETCH_STEPS] = [2e7, 200];
/** rk8 is stable up to |λ|Δt = 6.4. Accuracy alone keeps it below half of that. */
const HELD_BACK = 3.2;
/** Any adaptive solve is given up when, at the pace of so many steps, it would need so many more: an hour at the least. */
const [PACE_STEPS, HOPELESS_STEPS] = [200_000, 2e9];

/** Whether an explicit method should not take so many steps, of so much work each, where an implicit one takes a moment. */
export const isTooLong = (steps: number, stepWork: number): boolean =>
  steps * (2 * stepWork + RECORDING_WORK) > MAX_STIFF_WORK;

export const stiffnessAt = (time: number, step: number, steps: number, orElse = ''): Diagnostic => ({
  kind: 'stiffness',
  time,
  cause: `The model is stiff: stability keeps an explicit step near ${formatNumber(step, 2)}, so the run would take about ${formatNumber(steps, 2)} more steps.`,
  remedy: `Use radau, which is made for stiff models, or auto${orElse}.`,
});

export class PaceMonitor implements Monitor {
  private readonly stretchSteps: number;
  private began = 0;
  private steps = 0;
  private heldBack = 0;

  /** `explicit` is the method, if it estimates |λ|Δt and has nothing implicit to hand over to. */
  constructor(
    private readonly system: System,
    private readonly explicit?: { readonly stiffness: number; readonly stepWork: number },
    private readonly heldBackAbove = HELD_BACK,
  ) {
    this.stretchSteps = explicit ? Math.max(MIN_STRETCH_STEPS, STRETCH_WORK / explicit.stepWork) : PACE_STEPS;
  }

  inspect({ time }: Stepper): void {
    const { explicit } = this;
    if (explicit && explicit.stiffness > this.heldBackAbove) this.heldBack++;
    if (++this.steps < this.stretchSteps) return;
    const { start, end } = this.system;
    const step = (time - this.began) / this.steps;
    const left = (end - start - time) / step;
    if (explicit && 2 * this.heldBack > this.steps && isTooLong(left, explicit.stepWork))
      throw new NumericalFailure(stiffnessAt(start + time, step, left));
    if (left >= HOPELESS_STEPS) {
      throw new NumericalFailure({
        kind: 'model',
        time: start + time,
        cause: `The solver is stuck at steps of about ${formatNumber(step, 2)}, and would need billions more.`,
        remedy: 'The solution may oscillate very fast, or chatter at a switch.',
      });
    }
    this.began = time;
    this.steps = this.heldBack = 0;
  }
}
