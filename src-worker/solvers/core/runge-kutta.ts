import { copy } from '../../linalg/vectors.js';

/** Where in a step a field is evaluated. `node` is the start of the next step, once this one is taken. */
export const STAGE = { node: 0, middle: 1, end: 2 } as const;

/** A vector field for the leading variables of a state. */
export interface Field {
  /** How many variables it moves. */
  readonly count: number;
  /** The point is laid out like a state, with the model's time last. False where there is no value. */
  evaluate(point: Float64Array, stage: number, slope: Float64Array): boolean;
  /** Stands in for `rk4.advance`. */
  advance?(from: Float64Array, firstSlope: Float64Array, rk4: Rk4): boolean;
}

/** One step of the classical Runge-Kutta method. */
export class Rk4 {
  step = NaN;
  /** The change of the variables over the step. */
  readonly increment: Float64Array;
  private readonly point: Float64Array;
  private readonly slope: Float64Array;

  constructor(
    private readonly field: Field,
    size: number,
  ) {
    this.increment = new Float64Array(field.count);
    this.slope = new Float64Array(field.count);
    this.point = new Float64Array(size + 1);
  }

  /** Finds the increment from a point and the field's value there. */
  advance(from: Float64Array, firstSlope: Float64Array): boolean {
    const { field, point, slope, increment, step } = this;
    const { count } = field;
    const time = point.length - 1;
    copy(firstSlope, slope, 0, count);
    copy(firstSlope, increment, 0, count);
    for (let stage = 1; stage < 4; stage++) {
      const reach = stage < 3 ? 0.5 * step : step;
      for (let i = 0; i < count; i++) point[i] = from[i] + reach * slope[i];
      point[time] = from[time] + reach;
      if (!field.evaluate(point, stage < 3 ? STAGE.middle : STAGE.end, slope)) return false;
      if (stage < 3) for (let i = 0; i < count; i++) increment[i] += 2 * slope[i];
    }
    const sixth = step / 6;
    for (let i = 0; i < count; i++) increment[i] = sixth * (increment[i] + slope[i]);
    return true;
  }
}
