import type { Node } from '../../system/graph.js';
import { membersOf } from '../../system/program.js';
import { Intervals } from './intervals.js';

/** Bounds can stay too wide however far a stretch is cut, so a search ends after this many. */
const MAX_EVALUATIONS = 400;

/** Looks for a time at which an expression of time leaves its band, however briefly. */
export class BandSearch {
  from = NaN;
  to = NaN;
  /** The time found. */
  witness = NaN;
  /** The band of each member of each expression, ends included. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly intervals: Intervals;
  private readonly places: Int32Array;
  /** The ends of the stretches that wait, latest first. */
  private readonly pending = new Float64Array(MAX_EVALUATIONS + 1);

  /** Times are counted from `origin`. */
  constructor(
    expressions: Node[],
    modes: Float64Array,
    readonly origin: number,
  ) {
    const intervals = (this.intervals = new Intervals(expressions, modes));
    const placesOf = (node: Node): number[] =>
      Array.from({ length: membersOf(node) }, (_, member) => intervals.placeOf(node, member));
    this.places = Int32Array.from(expressions.flatMap(placesOf));
    this.low = new Float64Array(this.places.length);
    this.high = new Float64Array(this.places.length);
  }

  valuesAt(time: number, values: Float64Array): void {
    const { intervals, places } = this;
    intervals.from = intervals.to = this.origin + time;
    intervals.evaluate();
    for (let i = 0; i < places.length; i++) values[i] = intervals.low[places[i]];
  }

  /** Halves each stretch whose bounds leave a band, from the left. */
  find(): boolean {
    const { pending, intervals, origin } = this;
    let left = this.from;
    pending[0] = this.to;
    for (let waiting = 1, count = 0; waiting > 0 && count < MAX_EVALUATIONS; count++) {
      const right = pending[waiting - 1];
      const middle = (this.witness = (left + right) / 2);
      intervals.from = origin + left;
      intervals.to = origin + right;
      if (this.isInside() || middle === left || middle === right) {
        left = pending[--waiting];
        continue;
      }
      intervals.from = intervals.to = origin + middle;
      if (!this.isInside()) return true;
      pending[waiting++] = middle;
    }
    return false;
  }

  private isInside(): boolean {
    const { intervals, places, low, high } = this;
    intervals.evaluate();
    for (let i = 0; i < places.length; i++)
      if (intervals.low[places[i]] < low[i] || intervals.high[places[i]] > high[i]) return false;
    return true;
  }
}
