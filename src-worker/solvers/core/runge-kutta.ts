import { copy } from '../../linalg/vectors.js';

/** Where in a step a field is evaluated. `node` is the start of the next step, once this one is taken. */
export const STAGE = { node: 0, middle: 1, end: 2 } as const;

/** A vector field for the leading variables of a state. */
export interface Field {
  /** How many variables it moves. */
  readonly count: number;
  /** The point is laid out like a state, with the model's time last. False where there is no value. */
  evaluate(point: Float64Array, stage: number, slope: Float64Array): boolean;
}

/** A way to take one step of a given length. What chooses the lengths is another piece. */
export interface OneStepMethod {
  step: number;
  /** The change of the variables over the step. */
  readonly increment: Float64Array;
  /** Finds the increment from a point and the field's value there. False where there is no value. */
  advance(from: Float64Array, firstSlope: Float64Array): boolean;
}

/** An explicit method whose every stage follows the slope of the one before, to the middle or the end of the step. */
export interface Tableau {
  order: number;
  nodes: readonly number[];
  /** Over their sum. */
  weights: readonly number[];
  /** No part of its region of stability lies further from the origin. */
  stabilityRadius: number;
  /** On x' = −x/τ, a step h has the relative error (h/τ)^(order + 1) over this. */
  errorDivisor: number;
}

/** The method of all fixed steps: the classical one of order 4, as in the paper. */
export const MACRO_METHOD: Tableau = {
  order: 4,
  nodes: [0, 0.5, 0.5, 1],
  weights: [1, 2, 2, 1],
  stabilityRadius: 2.96,
  errorDivisor: 120,
};

export const totalWeight = ({ weights }: Tableau): number => weights.reduce((sum, weight) => sum + weight);

export class RungeKutta implements OneStepMethod {
  step = NaN;
  readonly increment: Float64Array;
  private readonly point: Float64Array;
  private readonly slope: Float64Array;
  private readonly nodes: Float64Array;
  private readonly weights: Float64Array;
  private readonly totalWeight: number;

  constructor(
    private readonly field: Field,
    size: number,
    tableau = MACRO_METHOD,
  ) {
    this.increment = new Float64Array(field.count);
    this.slope = new Float64Array(field.count);
    this.point = new Float64Array(size + 1);
    this.nodes = Float64Array.from(tableau.nodes);
    this.weights = Float64Array.from(tableau.weights);
    this.totalWeight = totalWeight(tableau);
  }

  advance(from: Float64Array, firstSlope: Float64Array): boolean {
    const { field, point, slope, increment, step, nodes, weights } = this;
    const { count } = field;
    const time = point.length - 1;
    copy(firstSlope, slope, 0, count);
    for (let i = 0; i < count; i++) increment[i] = weights[0] * slope[i];
    for (let stage = 1; stage < nodes.length; stage++) {
      const reach = nodes[stage] * step;
      for (let i = 0; i < count; i++) point[i] = from[i] + reach * slope[i];
      point[time] = from[time] + reach;
      if (!field.evaluate(point, nodes[stage] < 1 ? STAGE.middle : STAGE.end, slope)) return false;
      for (let i = 0; i < count; i++) increment[i] += weights[stage] * slope[i];
    }
    const unit = step / this.totalWeight;
    for (let i = 0; i < count; i++) increment[i] *= unit;
    return true;
  }
}
