import { copy } from '../../linalg/vectors.js';
import type { System } from '../../system/system.js';
import { type OneStepMethod, STAGE, type Field } from './runge-kutta.js';
import type { Position } from './stepper.js';

/** A last step shorter than this share of the others joins the one before it. */
const SLIVER = 1e-6;

/** A method on a uniform grid whose last step lands on the stop, with cubic Hermite output. */
export class FixedSteps {
  time = NaN;
  previousTime = NaN;
  /** No step goes past it. To go on from there, `begin` again. */
  stopTime = NaN;
  taken = 0;
  /** The length of the coming step, as a share of the full one. */
  share = NaN;
  state: Float64Array;
  previousState: Float64Array;
  private slope: Float64Array;
  private previousSlope: Float64Array;
  /** What rounding took from each variable, given back at the next step (Kahan's summation). */
  private readonly lost: Float64Array;
  private origin = NaN;

  constructor(
    private readonly system: System,
    readonly field: Field,
    private readonly method: OneStepMethod,
    readonly dt: number,
  ) {
    this.stopTime = system.end - system.start;
    this.state = new Float64Array(system.size + 1);
    this.previousState = new Float64Array(system.size + 1);
    this.slope = new Float64Array(field.count);
    this.previousSlope = new Float64Array(field.count);
    this.lost = new Float64Array(field.count);
  }

  /** Where the last step began. */
  get previous(): Position {
    return { time: this.previousTime, state: this.previousState };
  }

  begin(time: number, state: Float64Array): boolean {
    this.time = this.previousTime = this.origin = time;
    this.taken = 0;
    this.lost.fill(0);
    copy(state, this.state, 0, this.system.size);
    this.state[this.system.size] = this.system.start + time;
    this.previousState.set(this.state);
    return this.field.evaluate(this.state, STAGE.node, this.slope);
  }

  /** False if the step led to no finite value; `previousState` is then the last good one. */
  step(): boolean {
    const {
      system,
      method,
      lost,
      dt,
      stopTime,
      state: from,
      slope,
      previousState: to,
      previousSlope: nextSlope,
    } = this;
    const node = this.origin + (this.taken + 1) * dt;
    const isLast = node >= stopTime - SLIVER * dt;
    method.step = isLast ? stopTime - this.time : dt;
    this.share = method.step / dt;
    this.previousTime = this.time;
    this.time = isLast ? stopTime : node;
    this.previousState = from;
    this.previousSlope = slope;
    this.state = to;
    this.slope = nextSlope;
    if (!method.advance(from, slope)) return false;

    let probe = 0;
    for (let i = 0; i < lost.length; i++) {
      const change = method.increment[i] + lost[i];
      to[i] = from[i] + change;
      lost[i] = change - (to[i] - from[i]);
      probe += lost[i];
    }
    to[system.size] = system.start + this.time;
    this.taken++;
    return Number.isFinite(probe) && this.field.evaluate(to, STAGE.node, nextSlope);
  }

  /** The variables that the field moves, and the model's time. */
  interpolate(time: number, out: Float64Array): void {
    const { state, previousState, slope, previousSlope } = this;
    out[this.system.size] = this.system.start + time;
    if (time === this.time) return copy(state, out, 0, slope.length);
    const length = this.time - this.previousTime;
    const share = (time - this.previousTime) / length;
    for (let i = 0; i < slope.length; i++) {
      const rise = state[i] - previousState[i];
      const bend = (1 - share) * (length * previousSlope[i] - rise) + share * (rise - length * slope[i]);
      out[i] = previousState[i] + share * (rise + (1 - share) * bend);
    }
  }
}
