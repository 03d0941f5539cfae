import type { Trace } from '../base/types.js';

/** The bound on the points of one curve, and by default on those of all curves of a run. */
const MAX_CURVE_POINTS = 30_000;
export const MAX_RUN_POINTS = 120_000;
/** With less room than this, a curve is better drawn from its samples. */
const MIN_CURVE_POINTS = 100;
/**
 * As shares of the curve's height: how far the line may stray from it, and the least swing whose turn is kept.
 * The first tolerance is half a pixel on a chart 1,000 pixels high.
 */
const [FIRST_TOLERANCE, LAST_TOLERANCE] = [5e-4, 0.3];
const [FIRST_SWING, LAST_SWING] = [1e-6, 2e-3];
/** A curve is thinned until it fills at most this share of its room. */
const THINNED_SHARE = 0.85;
/** A few hundred units in the last place: wiggles below it are not the curve's. */
const ROUND_OFF = 1e-13;

/** A tracer for each of a run's curves; none if they are too many to share the room. */
export function tracersFor(curves: number, runPoints = MAX_RUN_POINTS): Tracer[] {
  const room = Math.min(MAX_CURVE_POINTS, Math.floor(runPoints / curves));
  return room < MIN_CURVE_POINTS ? [] : Array.from({ length: curves }, () => new Tracer(room));
}

/**
 * Chooses the points that draw one curve, from a stream of any length: every turning point, and between those as few
 * as keep the line within a tolerance. This is the fan algorithm: a segment grows while some slope from its start
 * passes all the points that it skips. When the room is full, the tolerance doubles and the points are chosen again.
 */
export class Tracer {
  private times: number[] = [];
  private values: number[] = [];
  private tolerance = FIRST_TOLERANCE;
  private swing = FIRST_SWING;
  private min = Infinity;
  private max = -Infinity;
  /** The latest point, which is kept only if the next one shows the need. */
  private time = -Infinity;
  private value = NaN;
  private direction = 0;
  private lastTurn = NaN;
  private minSlope = -Infinity;
  private maxSlope = Infinity;

  constructor(private readonly room: number) {}

  /** Times must not fall. A value that is not finite makes a gap. */
  add(time: number, value: number): void {
    if (this.tolerance > LAST_TOLERANCE || time <= this.time) return;
    this.follow(time, Number.isFinite(value) ? value : NaN);
    if (this.times.length >= this.room - 2) this.thin();
  }

  /** The points up to a time; nothing if the turning points alone overflow the room. */
  finish(until: number, modelTime: (time: number) => number): Trace | undefined {
    if (this.tolerance > LAST_TOLERANCE) return undefined;
    this.keepLatest();
    const count = this.times.findLastIndex((time) => time <= until) + 1;
    return {
      times: Float64Array.from(this.times.slice(0, count), modelTime),
      values: Float64Array.from(this.values.slice(0, count)),
      // Each thinning adds its tolerance to those before it.
      tolerance: 2 * this.tolerance - FIRST_TOLERANCE,
    };
  }

  private follow(time: number, value: number): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    if (Number.isNaN(value + this.value)) return this.crossGap(time, value);
    const height = this.max - this.min;
    const roundOff = ROUND_OFF * Math.abs(value);
    const rise = value - this.value;
    if (rise * this.direction < 0 && Math.abs(this.value - this.lastTurn) > this.swing * height + roundOff) {
      this.lastTurn = this.value;
      this.keepLatest();
    }
    if (rise !== 0) this.direction = rise > 0 ? 1 : -1;

    const { times, values } = this;
    const slope = (value - values[values.length - 1]) / (time - times[times.length - 1]);
    if (slope < this.minSlope || slope > this.maxSlope) this.keepLatest();
    const gain = value - values[values.length - 1];
    const width = time - times[times.length - 1];
    const slack = this.tolerance * height + roundOff;
    this.minSlope = Math.max(this.minSlope, (gain - slack) / width);
    this.maxSlope = Math.min(this.maxSlope, (gain + slack) / width);
    this.time = time;
    this.value = value;
  }

  /** Keeps the points on both sides of a gap's edge. The start of the curve is such an edge. */
  private crossGap(time: number, value: number): void {
    const isEdge = Number.isNaN(value) !== Number.isNaN(this.value);
    if (!Number.isNaN(this.value)) this.keepLatest();
    this.time = time;
    this.value = this.lastTurn = value;
    this.direction = 0;
    if (isEdge) this.keepLatest();
  }

  private keepLatest(): void {
    if (this.times.at(-1) === this.time) return;
    this.times.push(this.time);
    this.values.push(this.value);
    this.minSlope = -Infinity;
    this.maxSlope = Infinity;
  }

  private thin(): void {
    do {
      this.keepLatest();
      const { times, values } = this;
      [this.times, this.values, this.value] = [[], [], NaN];
      this.tolerance *= 2;
      this.swing = Math.min(LAST_SWING, 10 * this.swing);
      if (this.tolerance > LAST_TOLERANCE) return;
      times.forEach((time, i) => this.follow(time, values[i]));
    } while (this.times.length > THINNED_SHARE * this.room);
  }
}
