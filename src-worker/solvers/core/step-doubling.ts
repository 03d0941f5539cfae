import { RungeKutta, type OneStepMethod, STAGE, type Field } from './runge-kutta.js';

/** The golden section. Halves would sample a forcing at the same phase as a step that spans whole periods of it. */
export const OFF_GRID = (3 - Math.sqrt(5)) / 2;

/** Measures the error of one step by taking it again in two parts. */
export class StepDoubling {
  /** The end of the two parts. */
  readonly end: Float64Array;
  /** How far the whole step is from it, for each variable. */
  readonly error: Float64Array;
  private readonly slope: Float64Array;

  constructor(
    private readonly field: Field,
    size: number,
    private readonly method: OneStepMethod = new RungeKutta(field, size),
  ) {
    this.end = new Float64Array(size + 1);
    this.error = new Float64Array(field.count);
    this.slope = new Float64Array(field.count);
  }

  /** False if either way leads to no finite value. */
  measure(from: Float64Array, step: number): boolean {
    const { field, method, end, error, slope } = this;
    method.step = step;
    if (!field.evaluate(from, STAGE.node, slope) || !method.advance(from, slope)) return false;
    error.set(method.increment);
    end.set(from);
    for (let part = 0; part < 2; part++) {
      method.step = step * (part === 0 ? OFF_GRID : 1 - OFF_GRID);
      if (!field.evaluate(end, STAGE.node, slope) || !method.advance(end, slope)) return false;
      for (let i = 0; i < field.count; i++) {
        end[i] += method.increment[i];
        error[i] -= method.increment[i];
      }
      end[end.length - 1] += method.step;
    }
    for (let i = 0; i < field.count; i++) error[i] = Math.abs(error[i]);
    return error.every(Number.isFinite);
  }
}
