/** What lies under the pointer, in figures whose curves are no functions of x. */
import { formatNumber } from '../base/format.js';
import type { HeatField, Figure } from './figure.js';
import type { Point } from './strokes.js';

/** In pixels. */
const REACH = 32;

export interface Reading {
  pixel: Point;
  title: string;
  note?: string;
  values: [name: string, value: string][];
  /** Where it lies, in the figure's own values. */
  place: Point;
}

type ToPixel = (x: number, y: number) => Point;

export function readingAt(figure: Figure, pointer: Point, toPixel: ToPixel): Reading | undefined {
  if (figure.field) return readField(figure, figure.field, pointer, toPixel);
  let [nearest, hit] = [REACH, undefined as [curve: number, point: number] | undefined];
  for (const [index, { x, y, isBackdrop }] of figure.curves.entries()) {
    for (let i = 0; i < x.length && !isBackdrop; i++) {
      const pixel = toPixel(x[i], y[i]);
      const distance = Math.hypot(pixel[0] - pointer[0], pixel[1] - pointer[1]);
      if (distance < nearest) [nearest, hit] = [distance, [index, i]];
    }
  }
  if (!hit) return undefined;
  const [{ name, x, y, orbit, notes }, i] = [figure.curves[hit[0]], hit[1]];
  const digits = orbit && !orbit.isInterpolated?.[i] ? 6 : 3;
  const values: Reading['values'] = [
    [figure.x.name, formatNumber(x[i], digits)],
    [figure.y.name, formatNumber(y[i], digits)],
  ];
  const note = orbit ? `t = ${formatNumber(orbit.times[i])}` : notes?.[i];
  return { pixel: toPixel(x[i], y[i]), title: name, note, values, place: [x[i], y[i]] };
}

/** The values under the pointer, with no more digits than a pixel resolves. The axes are linear, with ranges. */
export function placeAt({ x, y }: Figure, pointer: Point, toPixel: ToPixel): Point | undefined {
  if (!x.range || !y.range) return undefined;
  const [first, last] = [toPixel(x.range[0], y.range[0]), toPixel(x.range[1], y.range[1])];
  const [across, up] = [x.range, y.range].map(([min, max], axis) => {
    const pixels = last[axis] - first[axis];
    const share = (pointer[axis] - first[axis]) / pixels;
    if (!(share >= 0 && share <= 1)) return NaN;
    const exponent = Math.floor(Math.log10((max - min) / Math.abs(pixels)));
    return Number(`${Math.round((min + share * (max - min)) / 10 ** exponent)}e${exponent}`);
  });
  return Number.isFinite(across + up) ? [across, up] : undefined;
}

function readField(figure: Figure, field: HeatField, pointer: Point, toPixel: ToPixel): Reading | undefined {
  const { times, rows, heights = rows.map((_, row) => row + 1) } = field;
  const [bottom, top] = figure.y.range ?? [heights[0], heights[heights.length - 1]];
  const corners = [toPixel(times[0], bottom), toPixel(times[times.length - 1], top)];
  if ([0, 1].some((axis) => (pointer[axis] - corners[0][axis]) * (pointer[axis] - corners[1][axis]) > 0))
    return undefined;
  const nearest = (gaps: number[]): number =>
    gaps.reduce((best, gap, i) => (gap < gaps[best] || Number.isNaN(gaps[best]) ? i : best), 0);
  const column = nearest(Array.from(times, (time) => Math.abs(toPixel(time, bottom)[0] - pointer[0])));
  const row = nearest(
    heights.map((height) => Math.abs(toPixel(times[times.length - 1], height)[1] - pointer[1])),
  );
  const { name, values } = rows[row];
  const across = `${figure.x.name} = ${formatNumber(times[column])}`;
  return {
    pixel: toPixel(times[column], heights[row]),
    title: field.heights ? `${across}, ${name}` : across,
    values: [[field.heights ? field.name : name, formatNumber(values[column])]],
    place: [times[column], heights[row]],
  };
}
