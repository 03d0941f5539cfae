import { PRECISION } from '../../linalg/vectors.js';

/** Two triggers this close, relative to the time, leave too few digits to find the next. */
const MIN_GAP = 1e5 * PRECISION;
/** Gaps that are closing in are below this share of the longest, and above this share of the one before. */
const [CLOSING, SUDDEN] = [0.25, 1e-3];

/** Tells, from the gaps between its triggers, whether an event piles up towards one time as a bouncing ball's does. */
export class Recurrence {
  private last = NaN;
  private gap = Infinity;
  private longestGap = 0;

  /**
   * Takes a trigger. `isResolved` says whether the condition has been false by more than the solver's error since the last.
   * If not, the trigger is that error's doing, unless the gaps were closing in anyway.
   */
  judge(time: number, isResolved: boolean): 'fires' | 'noise' | 'piles up' {
    const gap = time - this.last;
    if (!isResolved && !(gap < CLOSING * this.longestGap && gap > SUDDEN * this.gap)) return 'noise';
    if (!isResolved || (gap > 0 && gap < MIN_GAP * time)) return 'piles up';
    if (gap > 0) [this.gap, this.longestGap] = [gap, Math.max(gap, this.longestGap)];
    this.last = time;
    return 'fires';
  }
}
