/** Carries the state at the end of the initial layer back to the start, along the reduced flow. */
import { dot } from '../../linalg/vectors.js';

/** A slow mode that has decayed below this over the layer is mostly left alone: its start matters little, and would have to be absurd. */
const DAMPING = 0.1;
const [MAX_ITERATIONS, DIFFERENCE_STEP, CLOSE_ENOUGH] = [12, 1e-5, 1e-10];
/** A step must shrink the miss by this factor. */
const [SIMPLE_GAIN, NEWTON_GAIN] = [3, 1.2];

/** From a start, what the reduced model misses the end of the layer by. Both are scaled. Nothing if it does not run. */
export type Shot = (start: Float64Array) => Float64Array | undefined;

/**
 * From the first of `guesses` that runs. Over a short layer the flow is nearly the identity, and the miss itself is a
 * good step. Where that converges slowly, damped Gauss-Newton with one Jacobian takes over.
 */
export function projectStart(shoot: Shot, guesses: Float64Array[]): Float64Array {
  for (let start of guesses) {
    const first = shoot(start);
    if (!first) continue;
    let miss = first;
    const iterate = (stepOf: (miss: Float64Array) => Float64Array, leastGain: number): void => {
      for (let count = 0; count < MAX_ITERATIONS && norm(miss) > CLOSE_ENOUGH; count++) {
        const step = stepOf(miss);
        const next = start.map((value, i) => value - step[i]);
        const nextMiss = shoot(next);
        if (!nextMiss || !(leastGain * norm(nextMiss) < norm(miss))) return;
        [start, miss] = [next, nextMiss];
      }
    };
    iterate((own) => own, SIMPLE_GAIN);
    if (norm(miss) <= CLOSE_ENOUGH) return start;
    const columns = Array.from(start, (_, j) => {
      const moved = shoot(start.map((value, i) => (i === j ? value + DIFFERENCE_STEP : value))) ?? miss;
      return moved.map((value, i) => (value - miss[i]) / DIFFERENCE_STEP);
    });
    iterate((own) => dampedLeastSquares(columns, own), NEWTON_GAIN);
    return start;
  }
  return guesses[0];
}

const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

/** Solves (JᵀJ + DAMPING²)·x = Jᵀ·right by conjugate gradients. */
function dampedLeastSquares(columns: Float64Array[], right: Float64Array): Float64Array {
  const transposed = (vector: Float64Array): Float64Array =>
    Float64Array.from(columns, (column) => dot(column, vector));
  let rest = transposed(right);
  let [solution, direction]: Float64Array[] = [new Float64Array(columns.length), rest];
  const enough = Number.EPSILON * dot(rest, rest);
  for (let count = 0; count < 4 * columns.length && dot(rest, rest) > enough; count++) {
    const forward = right.map((_, i) =>
      columns.reduce((total, column, j) => total + column[i] * direction[j], 0),
    );
    const image = transposed(forward).map((value, j) => value + DAMPING ** 2 * direction[j]);
    const before = dot(rest, rest);
    const length = before / dot(direction, image);
    solution = solution.map((value, j) => value + length * direction[j]);
    rest = rest.map((value, j) => value - length * image[j]);
    const turn = dot(rest, rest) / before;
    direction = rest.map((value, j) => value + turn * direction[j]);
  }
  return solution;
}
