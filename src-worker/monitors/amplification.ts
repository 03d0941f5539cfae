import { copy } from '../linalg/vectors.js';
import type { ScalePrograms } from '../solvers/core/error-scale.js';

/** A step's error does harm once it has grown to this share of its variable. */
const VISIBLE = 0.01;
/** However large the errors, a solution may linger by an unstable state for this many factors of e. */
const MIN_GROWTH = 5;
/** A solution rests if it moves by less than this share of its size while the mode grows by a factor of e. */
const AT_REST = 0.3;
/** The mode is looked at again when it has grown by e to this power. */
const GROWTH_PER_LOOK = 0.5;

/**
 * How much a growing mode has magnified errors while the solution has rested on it, as it does past a Hopf point or on
 * a canard. A solution that moves as fast as the mode grows is its own measure of error, so that does not count.
 */
export class Amplification {
  /** The logarithm of the growth that does harm. */
  readonly limit: number;
  /** When the mode began to grow. */
  since = NaN;
  /** The time by which it should be looked at again. */
  nextLook = Infinity;
  private growth = 0;
  private time = 0;
  private rate = 0;
  private readonly before: Float64Array;

  constructor(
    private readonly scale: ScalePrograms,
    private readonly state: Float64Array,
    stepError: number,
  ) {
    this.limit = Math.max(MIN_GROWTH, Math.log(VISIBLE / stepError));
    this.before = new Float64Array(state.length);
  }

  get isHarmful(): boolean {
    return this.growth > this.limit;
  }

  /** Takes the rate of the fastest growing mode at the state, or 0. */
  note(time: number, rate: number): void {
    const { state, before } = this;
    const { weights, tolerance } = this.scale.arrays;
    if (rate > 0 && this.rate > 0) {
      const growth = Math.min(rate, this.rate) * (time - this.time);
      const moved = state.reduce((most, x, i) => Math.max(most, Math.abs(x - before[i]) * weights[i]), 0);
      if (moved * tolerance[0] < AT_REST * Math.min(1, growth)) this.growth += growth;
    } else [this.growth, this.since] = [0, time];
    [this.time, this.rate] = [time, rate];
    this.nextLook = time + GROWTH_PER_LOOK / rate;
    copy(state, before, 0, state.length);
  }
}
