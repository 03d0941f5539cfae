/** Output at times that the user has chosen. */
import { formatExactly } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import type { Series } from '../base/types.js';
import type { System } from '../system/system.js';

type SpanEnds = Pick<System, 'start' | 'end'>;

/** An end such as 1/eps may miss the number that the user writes for it by this share. */
const ROUND_OFF = 4 * Number.EPSILON;

export const inOrder = (times: number[]): number[] => [...new Set(times)].sort((a, b) => a - b);

/** `what` begins a sentence about one of the times. */
export function requireWithin({ start, end }: SpanEnds, times: number[], what: string): void {
  const slack = ROUND_OFF * Math.max(Math.abs(start), Math.abs(end));
  const outside = times.findIndex((time) => !(time >= start - slack && time <= end + slack));
  if (outside < 0) return;
  const [time, from, to] = [times[outside], start, end].map(formatExactly);
  const remedy = times[outside] > end ? 'Leave it out, or set a later end time.' : 'Leave it out.';
  throw new InputError(`${what} t = ${time} lies outside the time span, from ${from} to ${to}. ${remedy}`);
}

export const elapsedAt = ({ start, end }: SpanEnds, time: number): number =>
  Math.max(0, Math.min(end, time) - start);

/** A run is always recorded at both ends of its span, which `onlyAt` then drops. */
export const gridThrough = (span: SpanEnds, times: number[]): Float64Array =>
  Float64Array.from([span.start, ...times, span.end], (time) => elapsedAt(span, time));

export function onlyAt(times: number[], series: Series): Series {
  const chosen = (values: Float64Array): Float64Array => values.slice(1, times.length + 1);
  const { columns, events } = series;
  return {
    ...series,
    times: chosen(series.times).map((_, index) => times[index]),
    columns: columns.map((column) => ({
      ...column,
      values: chosen(column.values),
      low: chosen(column.low),
      high: chosen(column.high),
    })),
    ...(events && {
      events: { ...events, counts: chosen(events.counts), lastTimes: chosen(events.lastTimes) },
    }),
  };
}
