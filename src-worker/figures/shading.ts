import type { CustomSeriesOption } from 'echarts/charts';
import { drawing, rectangle } from './drawing.js';
import type { AxisRange } from './figure.js';
import type { Plane } from './scale.js';
import type { Theme } from './theme.js';

const OPACITY = 0.13;
/** In pixels, so that the briefest stretch still shows. */
const MIN_WIDTH = 2;

/** Stretches of time as bands behind the curves. */
export function shadingSeries(stretches: AxisRange[], plane: Plane, theme: Theme): CustomSeriesOption {
  const series = drawing((toPixel, { x, y, width, height }) => {
    // On a logarithmic axis the start has no place, and lies to the left.
    const pixelOf = (time: number): number => toPixel([plane.x.place(time), 0])[0] || x;
    const bands = stretches
      .map((stretch) => stretch.map(pixelOf))
      .filter(([left, right]) => right >= x && left <= x + width)
      .map(([from, to]) => {
        const left = Math.max(from, x);
        return rectangle(left, y, Math.max(Math.min(to, x + width) - left, MIN_WIDTH), height);
      });
    return bands.length > 0 ? [{ path: bands.join(''), fill: theme.inks.violet, opacity: OPACITY }] : [];
  });
  return { ...series, z: 0 };
}
