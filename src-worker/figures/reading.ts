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
}

type ToPixel = (x: number, y: number) => Point;

export function readingAt(figure: Figure, pointer: Point, toPixel: ToPixel): Reading | undefined {
  if (figure.field) return readField(figure.field, pointer, toPixel);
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
  return { pixel: toPixel(x[i], y[i]), title: name, note, values };
}

function readField({ times, rows }: HeatField, [x, y]: Point, toPixel: ToPixel): Reading | undefined {
  const [left, bottom] = toPixel(times[0], 0.5);
  const [right, top] = toPixel(times[times.length - 1], rows.length + 0.5);
  const row = Math.floor((rows.length * (bottom - y)) / (bottom - top));
  const i = Math.round(((times.length - 1) * (x - left)) / (right - left));
  if (!(row >= 0 && row < rows.length && i >= 0 && i < times.length)) return undefined;
  const { name, values } = rows[row];
  return {
    pixel: toPixel(times[i], row + 1),
    title: `t = ${formatNumber(times[i])}`,
    values: [[name, formatNumber(values[i])]],
  };
}
