import { PRECISION, TINY } from '../../linalg/vectors.js';

/** How much of its size a variable keeps from one step to the next, so that crossing zero costs nothing. */
const MEMORY = 0.6;
/** Nothing is resolved that is smaller than this share of the largest variable. */
const NEGLIGIBLE = 1e-30;
const NOISE_MARGIN = 4;

/**
 * What counts as an error of 1. Each variable is held to the tolerance relative to its own recent size, with no
 * absolute tolerance to choose, so a model's units do not matter.
 */
export class ErrorScale {
  /** The inverse of the error allowed in each variable. */
  readonly weights: Float64Array;
  /** The round-off of each variable in one step, in units of the machine precision. Solvers keep it current. */
  readonly noise: Float64Array;
  private readonly size: Float64Array;

  constructor(
    count: number,
    readonly tolerance: number,
  ) {
    this.weights = new Float64Array(count);
    this.noise = new Float64Array(count);
    this.size = new Float64Array(count);
  }

  /** Takes note of an accepted state. */
  remember(state: Float64Array): void {
    const { size } = this;
    for (let i = 0; i < size.length; i++) size[i] = Math.max(MEMORY * size[i], Math.abs(state[i]));
  }

  /** Sets the weights for a step from the remembered state by the given change. */
  weigh(state: Float64Array, change: Float64Array): void {
    const { size, weights, noise, tolerance } = this;
    let largest = 0;
    for (let i = 0; i < size.length; i++) {
      weights[i] = Math.max(size[i], Math.abs(state[i] + change[i]));
      if (weights[i] > largest) largest = weights[i];
    }
    const floor = NEGLIGIBLE * largest + TINY;
    for (let i = 0; i < size.length; i++) {
      weights[i] = 1 / (tolerance * (weights[i] + floor) + NOISE_MARGIN * PRECISION * noise[i]);
    }
  }
}
