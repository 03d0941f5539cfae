import type { EventSeries } from '../base/types.js';

/** More marks than a chart has pixels would show nothing. */
const MAX_INSTANTS = 1000;

/** Keeps when a run's events fired, in memory that does not grow with their number. */
export class EventLog {
  count = 0;
  private instants: number[] = [];
  private seen = 0;
  private stride = 1;
  private lastTime = NaN;
  private readonly counts: Float64Array;
  private readonly lastTimes: Float64Array;
  private readonly beforeLast: Float64Array;

  /** `slowSlots` are those of the variables over which errors are measured. */
  constructor(
    samples: number,
    private readonly slowSlots: number[],
  ) {
    this.counts = new Float64Array(samples);
    this.lastTimes = new Float64Array(samples);
    this.beforeLast = new Float64Array(slowSlots.length);
  }

  /** `count` have fired by this instant, which began with the state `before`. */
  noteInstant(time: number, count: number, before: Float64Array): void {
    this.count = count;
    this.lastTime = time;
    this.slowSlots.forEach((slot, i) => (this.beforeLast[i] = before[slot]));
    if (this.seen++ % this.stride > 0 || this.instants.push(time) <= MAX_INSTANTS) return;
    this.instants = this.instants.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }

  noteSample(sample: number): void {
    this.counts[sample] = this.count;
    this.lastTimes[sample] = this.lastTime;
  }

  series(samples: number, modelTime: (time: number) => number): EventSeries {
    return {
      times: Float64Array.from(this.instants, modelTime),
      counts: this.counts.slice(0, samples),
      lastTimes: this.lastTimes.slice(0, samples).map(modelTime),
      beforeLast: this.beforeLast,
    };
  }
}
