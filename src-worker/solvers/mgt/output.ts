import { copy, vectors } from '../../linalg/vectors.js';
import type { LevelContext } from './base-level.js';
import { Sampler } from './sampler.js';

/**
 * The fast variables of a run's output. They are no part of its steps, so they are solved for where they are asked for,
 * and the corrections' grids need follow only what moves the slow variables.
 */
export class FastOutput {
  /** The order that they are given. */
  order = 0;
  /** Has factors of its own, so that output never changes a run. */
  private sampler: Sampler | undefined;
  /** Γ − Γ₀ at the two ends of the step in which a sketch was last asked for. */
  private offsets: Float64Array[];
  private readonly times = [NaN, NaN];

  constructor(private readonly context: LevelContext) {
    this.offsets = vectors(2, context.kernels.system.size);
  }

  /** Replaces a prediction of Γ₀ in `state`. Where no root is found, the prediction stands. */
  solve(time: number, state: Float64Array): void {
    const { kernels, scale } = this.context;
    const { slowCount, size, start } = kernels.system;
    const sampler = (this.sampler ??= new Sampler(kernels, scale));
    copy(state, sampler.point, 0, size);
    sampler.point[size] = start + time;
    sampler.unit = this.context.sampler.unit;
    // Old factors would make a value depend on what was asked before.
    sampler.clear();
    if (sampler.evaluate(this.order, false)) copy(sampler.samples[this.order], state, slowCount, size);
  }

  clear(): void {
    this.times.fill(NaN);
  }

  /** Solves at the ends of a step, unless it has. `predict` gives the slow variables and Γ₀. */
  cover(from: number, to: number, predict: (time: number, state: Float64Array) => void): void {
    const { times, offsets } = this;
    if (times[1] === to) return;
    if (times[1] === from) offsets.reverse();
    else this.findOffset(from, offsets[0], predict);
    this.findOffset(to, offsets[1], predict);
    [times[0], times[1]] = [from, to];
  }

  /** Adds to a prediction of Γ₀ the straight line between the offsets at the ends of the covered step. */
  sketch(time: number, state: Float64Array): void {
    const { slowCount, size } = this.context.kernels.system;
    const [[from, to], [first, last]] = [this.times, this.offsets];
    const share = time === to ? 1 : (time - from) / (to - from);
    for (let i = slowCount; i < size; i++) state[i] += first[i] + share * (last[i] - first[i]);
  }

  private findOffset(
    time: number,
    offset: Float64Array,
    predict: (time: number, state: Float64Array) => void,
  ): void {
    predict(time, offset);
    const predicted = offset.slice();
    this.solve(time, offset);
    for (let i = 0; i < offset.length; i++) offset[i] -= predicted[i];
  }
}
