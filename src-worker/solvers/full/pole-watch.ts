import { copy } from '../../linalg/vectors.js';
import type { System } from '../../model/system.js';
import type { Diagnostic } from '../../run/types.js';

/** Growth by this factor within the error in time marks a pole. Within one step, it marks a start from zero. */
const POLE_GROWTH = 10;
/** Near a pole, a variable is this many times larger than ever in the first half of the run. */
const POLE_HEIGHT = 1e3;

/** A run can end just short of a pole that it should have met, since its errors move the pole in time. */
export class PoleWatch {
  private readonly earlyPeaks: Float64Array;
  private readonly before: Float64Array;

  constructor(private readonly system: System) {
    this.earlyPeaks = system.initial.map(Math.abs);
    this.before = system.initial.slice();
  }

  /** Takes the state after each step. Times count from the start. */
  find(state: Float64Array, from: number, to: number, tolerance: number): Diagnostic | undefined {
    const { earlyPeaks, before } = this;
    const { start, end, names } = this.system;
    if (to < end - start) {
      copy(state, before, 0, state.length);
      if (2 * to < end - start)
        for (let i = 0; i < state.length; i++) earlyPeaks[i] = Math.max(earlyPeaks[i], Math.abs(state[i]));
      return undefined;
    }
    const stepsInError = (tolerance * to) / (to - from);
    const culprit = state.findIndex((value, i) => {
      const growth = value / before[i];
      const isHigh = Math.abs(value) > POLE_HEIGHT * earlyPeaks[i] && earlyPeaks[i] > 0;
      return isHigh && growth > 1 && growth < POLE_GROWTH && growth ** stepsInError > POLE_GROWTH;
    });
    if (culprit < 0) return undefined;
    return {
      kind: 'accuracy',
      time: end,
      cause: `${names[culprit]} grows so fast at the end that its last value means nothing. It may be about to blow up.`,
      remedy: 'End the run earlier.',
    };
  }
}
