/** Where the samples of a curve fail to show what the solution does between them. */
import type { Envelope, AxisRange } from './figure.js';

/** The share of the curve's height, about two pixels, by which an extreme must pass the samples to count. */
const VISIBLE_SHARE = 0.01;
/** So many missed extremes, this few intervals apart, are an oscillation that the samples cannot follow. */
const [MIN_MISSES, MAX_GAP] = [4, 2];

export interface Misses {
  /** Intervals with an extreme of their own, each by the index of its last sample. */
  spikes: number[];
  /** The first and last sample of each stretch in which joining the samples would draw a false curve. */
  stretches: AxisRange[];
}

/** The least and greatest finite value. */
export function rangeOf(lists: ArrayLike<number>[]): AxisRange {
  let [min, max] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) continue;
      if (values[i] < min) min = values[i];
      if (values[i] > max) max = values[i];
    }
  }
  return [min, max];
}

/** How far the solution goes beyond both sample i − 1 and sample i between them. */
export function overshootOf(values: ArrayLike<number>, { low, high }: Envelope, i: number): number {
  return Math.max(Math.min(values[i - 1], values[i]) - low[i], high[i] - Math.max(values[i - 1], values[i]));
}

export function missesOf(values: ArrayLike<number>, envelope?: Envelope): Misses {
  if (!envelope) return { spikes: [], stretches: [] };
  const [min, max] = rangeOf([envelope.low, envelope.high]);
  // Round-off around a constant is no oscillation.
  const visible = Math.max(VISIBLE_SHARE * (max - min), 1e-9 * Math.abs(max));
  const groups: number[][] = [];
  for (let i = 1; i < values.length; i++) {
    if (!(overshootOf(values, envelope, i) > visible)) continue;
    const group = groups.at(-1);
    if (group && i - group[group.length - 1] <= MAX_GAP) group.push(i);
    else groups.push([i]);
  }
  return {
    spikes: groups.filter(({ length }) => length < MIN_MISSES).flat(),
    stretches: groups
      .filter(({ length }) => length >= MIN_MISSES)
      .map((group) => [group[0] - 1, group[group.length - 1]]),
  };
}

/** The extremes around each sample of a stretch, over enough intervals to hold a whole swing. */
export function bandOf({ low, high }: Envelope, [first, last]: AxisRange): AxisRange[] {
  return Array.from({ length: last - first + 1 }, (_, offset) => {
    let [min, max] = [Infinity, -Infinity];
    const end = Math.min(last, first + offset + MAX_GAP);
    for (let i = Math.max(first + 1, first + offset + 1 - MAX_GAP); i <= end; i++) {
      min = Math.min(min, low[i]);
      max = Math.max(max, high[i]);
    }
    return [min, max];
  });
}
