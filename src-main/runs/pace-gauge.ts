const MIN_STRETCH_SECONDS = 1;
/** Stretches lengthen with the task, so that its bursts even out. */
const STRETCH_SHARE = 0.25;
/** A task that speeds up by more than this is leaving a transient, whose pace says nothing of the rest. */
const MAX_SPEED_UP = 1.5;

/** Measures how fast a task goes once it is set up and has settled. */
export class PaceGauge {
  /** The share done in a second. Absent unless two stretches in a row bear it out. */
  pace: number | undefined;
  private mark?: { seconds: number; share: number; pace: number };

  read(seconds: number, share: number): void {
    const { mark } = this;
    if (!mark) {
      if (share > 0) this.mark = { seconds, share, pace: 0 };
      return;
    }
    const stretch = seconds - mark.seconds;
    if (share <= mark.share || stretch < Math.max(MIN_STRETCH_SECONDS, STRETCH_SHARE * mark.seconds)) return;
    const pace = (share - mark.share) / stretch;
    this.pace = pace <= MAX_SPEED_UP * mark.pace ? pace : undefined;
    this.mark = { seconds, share, pace };
  }
}
