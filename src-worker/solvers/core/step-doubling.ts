import { Rk4, STAGE, type Field } from './runge-kutta.js';

/** The golden section. Halves would sample a forcing at the same phase as a step that spans whole periods of it. */
export const OFF_GRID = (3 - Math.sqrt(5)) / 2;

/** Measures the error of one RK4 step by taking it again in two parts. */
export class StepDoubling {
  /** The end of the two parts. */
  readonly end: Float64Array;
  /** How far the whole step is from it, for each variable. */
  readonly error: Float64Array;
  private readonly slope: Float64Array;
  private readonly rk4: Rk4;

  constructor(
    private readonly field: Field,
    size: number,
  ) {
    this.end = new Float64Array(size + 1);
    this.error = new Float64Array(field.count);
    this.slope = new Float64Array(field.count);
    this.rk4 = new Rk4(field, size);
  }

  /** False if either way leads to no finite value. */
  measure(from: Float64Array, step: number): boolean {
    const { field, rk4, end, error, slope } = this;
    rk4.step = step;
    if (!field.evaluate(from, STAGE.node, slope) || !rk4.advance(from, slope)) return false;
    error.set(rk4.increment);
    end.set(from);
    for (let part = 0; part < 2; part++) {
      rk4.step = step * (part === 0 ? OFF_GRID : 1 - OFF_GRID);
      if (!field.evaluate(end, STAGE.node, slope) || !rk4.advance(end, slope)) return false;
      for (let i = 0; i < field.count; i++) {
        end[i] += rk4.increment[i];
        error[i] -= rk4.increment[i];
      }
      end[end.length - 1] += rk4.step;
    }
    for (let i = 0; i < field.count; i++) error[i] = Math.abs(error[i]);
    return error.every(Number.isFinite);
  }
}
