/** Carries the state at the end of the initial layer back to the start, along the reduced flow. */
import { dot } from '../../linalg/vectors.js';

/** A slow mode that has decayed below this over the layer is mostly left alone: its start matters little, and would have to be absurd. */
const DAMPING = 0.1;
const [MAX_ITERATIONS, DIFFERENCE_STEP, CLOSE_ENOUGH] = [12, 1e-5, 1e-11];

/** From a start, what the reduced model misses the end of the layer by. Both are scaled. Nothing if it does not run. */
export type Shot = (start: Float64Array) => Float64Array | undefined;

/** Damped Gauss-Newton with one Jacobian, from the first of `guesses` that runs. */
export function projectStart(shoot: Shot, guesses: Float64Array[]): Float64Array {
  let start = guesses.find((guess) => shoot(guess)) ?? guesses[0];
  const first = shoot(start);
  if (!first || dot(first, first) <= CLOSE_ENOUGH ** 2) return start;
  const columns = Array.from(start, (_, j) => {
    const moved = shoot(start.map((value, i) => (i === j ? value + DIFFERENCE_STEP : value))) ?? first;
    return moved.map((value, i) => (value - first[i]) / DIFFERENCE_STEP);
  });
  let miss = first;
  for (let iteration = 0; iteration < MAX_ITERATIONS && dot(miss, miss) > CLOSE_ENOUGH ** 2; iteration++) {
    const step = dampedLeastSquares(columns, miss);
    const next = start.map((value, i) => value - step[i]);
    const nextMiss = shoot(next);
    const gain = nextMiss ? Math.sqrt(dot(nextMiss, nextMiss) / dot(miss, miss)) : Infinity;
    if (nextMiss && gain < 1) [start, miss] = [next, nextMiss];
    if (!(gain < 0.5)) break;
  }
  return start;
}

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
