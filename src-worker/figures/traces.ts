/** The points from which a variable is drawn: those of its trace with its samples, or else the samples alone. */
import type { Column } from '../base/types.js';
import type { CurveData } from './comparison.js';

/** A trace that may stray by more than this share of its height looks angular. */
const SMOOTH_TOLERANCE = 0.02;

interface Polyline {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** The index of the first of the rising values that is at least `value`, or their number. */
function firstFrom(values: ArrayLike<number>, value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The height of a line whose x rises; NaN beyond its ends. */
export function heightAt({ x, y }: Polyline, at: number): { value: number; isExact: boolean } {
  const i = firstFrom(x, at);
  if (x[i] === at) return { value: y[i], isExact: true };
  return { value: y[i - 1] + ((y[i] - y[i - 1]) * (at - x[i - 1])) / (x[i] - x[i - 1]), isExact: false };
}

function union(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const all = new Float64Array(a.length + b.length);
  all.set(a);
  all.set(b, a.length);
  return all.sort().filter((value, i) => value !== all[i - 1]);
}

const envelopeOf = ({ low, high }: Column): NonNullable<CurveData['envelope']> => ({ low, high });

export function timeCurve(times: Float64Array, column: Column): CurveData {
  const { values, trace } = column;
  if (!trace) return { x: times, y: values, envelope: envelopeOf(column) };
  const x = union(times, trace.times);
  let [sample, point] = [0, 0];
  const y = x.map((time) => {
    while (times[sample] < time) sample++;
    while (trace.times[point] < time) point++;
    return times[sample] === time ? values[sample] : trace.values[point];
  });
  return { x, y, isAngular: trace.tolerance > SMOOTH_TOLERANCE };
}

/** Each line is near its variable at every time, so the two together are as near the orbit. */
export function orbitCurve(times: Float64Array, across: Column, up: Column): CurveData {
  if (![across, up].every(({ trace }) => trace && trace.tolerance <= SMOOTH_TOLERANCE)) {
    const orbit = { times, envelope: envelopeOf(across) };
    return { x: across.values, y: up.values, envelope: envelopeOf(up), orbit };
  }
  const lines = [across, up].map((column) => timeCurve(times, column));
  const shared = union(lines[0].x, lines[1].x);
  const [x, y] = lines.map((line) => Array.from(shared, (time) => heightAt(line, time)));
  return {
    x: x.map(({ value }) => value),
    y: y.map(({ value }) => value),
    orbit: { times: shared, isInterpolated: x.map(({ isExact }, i) => !isExact || !y[i].isExact) },
  };
}
