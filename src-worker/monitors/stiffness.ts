/** When an explicit method is held back by stability, and would run on and on where an implicit one takes a moment. */
import { formatNumber } from '../base/format.js';
import type { System } from '../system/system.js';
import { NumericalFailure } from '../solvers/core/stepper.js';

/** Half a minute, in the nanoseconds of the model of work. */
const MAX_WORK = 3e10;
/** Recording a step takes about as long again as the step, and this many nanoseconds besides. */
const RECORDING_WORK = 1000;
/** The pace is judged over stretches of this much work, and of at least this many steps. */
const [STRETCH_WORK, MIN_STRETCH_STEPS] = [2e7, 200];
/** rk8 is stable up to |λ|Δt = 6.4. Accuracy alone keeps it below half of that. */
const HELD_BACK = 3.2;

/** Whether so many steps, of so much work each, are too many to take without being asked. */
export const isTooLong = (steps: number, stepWork: number): boolean =>
  steps * (2 * stepWork + RECORDING_WORK) > MAX_WORK;

export function stiffnessFailure(time: number, step: number, steps: number, orElse = ''): NumericalFailure {
  return new NumericalFailure({
    kind: 'stiffness',
    time,
    cause: `The model is stiff: stability keeps an explicit step near ${formatNumber(step, 2)}, so the run would take about ${formatNumber(steps, 2)} more steps.`,
    remedy: `Use radau, which is made for stiff models, or auto${orElse}.`,
  });
}

export class StiffnessWatch {
  private began = 0;
  private steps = 0;
  private heldBack = 0;

  constructor(
    private readonly system: System,
    private readonly stepWork: number,
  ) {}

  /** Takes the end of each step, and its estimate of |λ|Δt. */
  note(time: number, stiffness: number): void {
    if (stiffness > HELD_BACK) this.heldBack++;
    if (++this.steps < MIN_STRETCH_STEPS || this.steps * this.stepWork < STRETCH_WORK) return;
    const { start, end } = this.system;
    const step = (time - this.began) / this.steps;
    const left = (end - start - time) / step;
    if (2 * this.heldBack > this.steps && isTooLong(left, this.stepWork))
      throw stiffnessFailure(start + time, step, left);
    this.began = time;
    this.steps = this.heldBack = 0;
  }
}
