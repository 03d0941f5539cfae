/** One run that blows up would flatten every other curve of its chart into a line. */
import { formatNumber } from '../base/format.js';
import type { Comparison } from './comparison.js';
import type { AxisRange, Curve, Envelope, Figure } from './figure.js';
import { rangeOf } from './resolution.js';

/** A run this many times larger than the reference is no approximation of it. */
const RUNAWAY_FACTOR = 20;

const sizeOf = (values: ArrayLike<number>): number => {
  const [min, max] = rangeOf([values]);
  return Math.max(0, -min, max);
};

/** The range of the values, and half as much again on each side. */
function roomAround(values: ArrayLike<number>): AxisRange {
  const [min, max] = rangeOf([values]);
  const margin = (max - min || sizeOf(values)) / 2;
  return [min - margin, max + margin];
}

function blanked(curve: Curve, isOff: boolean[]): Curve {
  const blank = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(values, (value, i) => (isOff[i] ? NaN : value));
  // An envelope's entry reaches back to the point before.
  const blankBetween = (values: ArrayLike<number>): Float64Array =>
    blank(values).map((value, i) => (isOff[i - 1] ? NaN : value));
  const envelopeOf = (envelope?: Envelope): Envelope | undefined =>
    envelope && { low: blankBetween(envelope.low), high: blankBetween(envelope.high) };
  const { x, y, envelope, orbit } = curve;
  return {
    ...curve,
    y: blank(y),
    envelope: envelopeOf(envelope),
    ...(orbit && { x: blank(x), orbit: { ...orbit, envelope: envelopeOf(orbit.envelope) } }),
  };
}

/** Draws a runaway only where it is near the reference, which is the figure's first curve, and says so. */
export function withoutRunaways(figure: Figure, { reference }: Comparison): Figure {
  const [yardstick] = figure.curves;
  if (reference?.status !== 'ok' || yardstick?.name !== 'Reference') return figure;
  const sides = (yardstick.orbit ? (['x', 'y'] as const) : (['y'] as const))
    .map((side) => ({ side, size: sizeOf(yardstick[side]), room: roomAround(yardstick[side]) }))
    .filter(({ size }) => size > 0);
  const remarks: string[] = [];
  const curves = figure.curves.map((curve) => {
    const runaway = sides.find(({ side, size }) => sizeOf(curve[side]) > RUNAWAY_FACTOR * size);
    if (!runaway) return curve;
    const isOff = Array.from(curve.y, (_, i) =>
      sides.some(({ side, room: [min, max] }) => curve[side][i] < min || curve[side][i] > max),
    );
    const time = formatNumber((curve.orbit?.times ?? curve.x)[isOff.indexOf(true)], 3);
    const peak = `|${figure[runaway.side].name}| = ${formatNumber(sizeOf(curve[runaway.side]), 2)}`;
    remarks.push(`${curve.name} is off the chart at t = ${time}, and reaches ${peak}.`);
    return blanked(curve, isOff);
  });
  return remarks.length > 0 ? { ...figure, curves, caption: remarks.join(' ') } : figure;
}

/** The same for a chart of errors that are shares of a variable's size. If all are too large, all are drawn. */
export function withoutRunawayErrors(figure: Figure): Figure {
  const isRunaway = ({ y }: Curve): boolean => sizeOf(y) > RUNAWAY_FACTOR;
  const runaways = figure.curves.filter(isRunaway);
  if (runaways.length === 0 || runaways.length === figure.curves.length) return figure;
  const capped = (errors: ArrayLike<number>): Float64Array =>
    Float64Array.from(errors, (error) => (error > RUNAWAY_FACTOR ? NaN : error));
  const curves = figure.curves.map(({ y, trend, ...rest }) => ({
    ...rest,
    y: capped(y),
    ...(trend && { trend: { x: trend.x, y: capped(trend.y) } }),
  }));
  const peaks = runaways.map(({ name, y }) => `${name} reaches ${formatNumber(sizeOf(y), 2)}`);
  return { ...figure, curves, caption: `Errors over ${RUNAWAY_FACTOR} are not drawn: ${peaks.join('; ')}.` };
}
