import { formatNumber } from '../base/format.js';
import type { Axis, AxisRange, Envelope, Figure } from './figure.js';
import { rangeOf } from './resolution.js';

/**
 * How values are placed along an axis. ECharts gets well-scaled positions on a plain axis, because
 * its own log axis drops zeros silently and its linear axis fails on tiny or infinite values.
 */
export interface Scale {
  /** NaN, which leaves a gap, for a value that has no place. */
  place(value: number): number;
  label(position: number): string;
  /** The distance between the extreme positions. */
  span: number;
  ticks: { min?: number; max?: number; interval?: number };
  /** Where the labels go, if not at equal intervals. */
  marks?: number[];
}

const MAX_LOG_INTERVALS = 6;
const MAX_SNUG_DECADES = 3;
const MAX_OWN_MARKS = 6;
/** The labels of each decade, from dense to sparse, and how many fit side by side under the narrowest chart. */
const ROUND_DIGITS = [[1, 2, 5], [1, 3], [1]];
const MAX_ROUND_MARKS = 5;
const SNUG_MARGIN = 0.06;
/** Values that agree more closely than this are drawn as a constant, not as magnified round-off. */
const FLAT = 1e-9;

export function scaleOf(axis: Axis, data: ArrayLike<number>[]): Scale {
  const values = axis.range ? [axis.range] : data;
  if (axis.scale !== 'log') return linearScale(values, axis.range !== undefined);
  if (axis.range) return fixedLogScale(axis.range);
  return (axis.snug && snugLogScale(values, axis.snug === 'at values')) || logScale(values);
}

function extent(data: ArrayLike<number>[], place: (value: number) => number): AxisRange {
  const [min, max] = rangeOf(data.map((values) => Float64Array.from(values).map(place)));
  return min <= max ? [min, max] : [0, 1];
}

const finite = (value: number): number => (Number.isFinite(value) ? value : NaN);

function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);
  return `10${exponent < 0 ? '⁻' : ''}${digits.join('')}`;
}

const logarithm = (value: number): number => finite(Math.log10(value));

/** Labelled at its values if they are few, else at a few round numbers; none if neither serves. */
function snugLogScale(data: ArrayLike<number>[], ownMarks: boolean): Scale | undefined {
  const [least, greatest] = extent(data, logarithm);
  const margin = Math.max(SNUG_MARGIN * (greatest - least), ownMarks ? 0 : Math.log10(1.6));
  const [min, max] = [least - margin, greatest + margin];
  if (max - min > MAX_SNUG_DECADES) return undefined;
  const own = [...new Set(data.flatMap((values) => Array.from(values, logarithm)))];
  const decades = Array.from({ length: MAX_SNUG_DECADES + 1 }, (_, decade) => Math.floor(min) + decade);
  const round = ROUND_DIGITS.map((digits) =>
    decades.flatMap((exponent) => digits.map((digit) => exponent + Math.log10(digit))),
  );
  const isOwn = ownMarks && own.length <= MAX_OWN_MARKS;
  const marks = isOwn
    ? own.filter(Number.isFinite)
    : (round
        .map((all) => all.filter((mark) => mark >= min && mark <= max))
        .find(({ length }) => length <= MAX_ROUND_MARKS) ?? []);
  if (marks.length < 2) return undefined;
  // One notation for the whole axis.
  const isPlain = marks.every((mark) => !formatNumber(10 ** mark, 3).includes('e'));
  const label = (position: number): string => {
    if (isPlain) return formatNumber(10 ** position, 3);
    const [digits, exponent] = (10 ** position).toExponential(2).split('e').map(Number);
    return (digits === 1 ? '' : `${digits}×`) + powerOfTen(exponent);
  };
  return { place: logarithm, label, span: max - min, ticks: { min, max }, marks };
}

/** From end to end, with labels at whole decades where it spans some. */
function fixedLogScale(range: AxisRange): Scale {
  const [min, max] = range.map(logarithm);
  const isWide = max - min >= 2;
  const interval = Math.ceil((max - min) / MAX_LOG_INTERVALS);
  const first = Math.ceil(min / interval - FLAT);
  const decades = Array.from(
    { length: Math.floor(max / interval + FLAT) - first + 1 },
    (_, i) => (first + i) * interval,
  );
  return {
    place: logarithm,
    label: (position) => (isWide ? powerOfTen(Math.round(position)) : formatNumber(10 ** position, 6)),
    span: max - min,
    ticks: { min, max },
    marks: (isWide ? decades : roundMarks(...range).map(logarithm)).map((mark) =>
      Math.min(max, Math.max(min, mark)),
    ),
  };
}

function logScale(data: ArrayLike<number>[]): Scale {
  const [least, greatest] = extent(data, logarithm);
  const max = Math.floor(greatest) + 1;
  const decades = max - Math.floor(least);
  const interval = Math.ceil(decades / MAX_LOG_INTERVALS);
  const span = interval * Math.ceil(decades / interval);
  return {
    place: logarithm,
    label: (position) => powerOfTen(Math.round(position)),
    span,
    ticks: { min: max - span, max, interval },
  };
}

function linearScale(data: ArrayLike<number>[], fixed: boolean): Scale {
  const [least, greatest] = extent(data, finite);
  const size = Math.max(Math.abs(least), Math.abs(greatest)) || 1;
  const exponent = size < 1e-3 || size >= 1e6 ? Math.max(-300, Math.floor(Math.log10(size))) : 0;
  const unit = 10 ** exponent;
  const margin = greatest - least < FLAT * size ? size / unit / 2 : 0;
  const [min, max] = [least / unit - margin, greatest / unit + margin];
  return {
    place: (value) => finite(value / unit),
    label(position) {
      const digits = String(Number(position.toPrecision(margin ? 6 : 12))).replace('-', '−');
      return exponent === 0 || position === 0 ? digits : `${digits}×${powerOfTen(exponent)}`;
    },
    span: max - min,
    ticks: fixed || margin ? { min, max } : {},
    marks: fixed || margin ? roundMarks(min, max) : undefined,
  };
}

/** The ends of a zoomed axis are arbitrary numbers, and get no label. */
function roundMarks(min: number, max: number): number[] {
  const rough = (max - min) / MAX_OWN_MARKS;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((digit) => digit * decade >= rough) ?? 10);
  const first = Math.ceil(min / step - FLAT);
  const length = Math.floor(max / step + FLAT) - first + 1;
  return Array.from({ length }, (_, i) => Math.min(max, Math.max(min, (first + i) * step)));
}

export interface Plane {
  x: Scale;
  y: Scale;
}

const withExtremes = (values: ArrayLike<number>, envelope?: Envelope): ArrayLike<number>[] =>
  envelope ? [values, envelope.low, envelope.high] : [values];

/** The scales that hold all of a figure. */
export function planeOf({ x, y, curves }: Figure): Plane {
  const xs = curves.flatMap((curve) => withExtremes(curve.x, curve.orbit?.envelope));
  const ys = curves.flatMap((curve) => withExtremes(curve.y, curve.envelope));
  return { x: scaleOf(x, xs), y: scaleOf(y, ys) };
}
