import type { CustomSeriesOption } from 'echarts/charts';
import type { Comparison } from './comparison.js';
import { drawing } from './drawing.js';
import type { Plane } from './scale.js';
import type { Theme } from './theme.js';

/** Half a mark's width, and its height, in pixels. */
const [REACH, HEIGHT] = [3, 5];

/** When the reference's events fired, or without one those of the first run that has any. */
export function eventMarksOf({ reference, runs }: Comparison): Float64Array | undefined {
  const times = [reference, ...runs.map(({ result }) => result)].map((run) => run?.series.events?.times);
  return times.find((found) => found?.length);
}

/** Small triangles that point at the top of the plot. */
export function eventMarkSeries(times: ArrayLike<number>, plane: Plane, theme: Theme): CustomSeriesOption {
  return drawing((toPixel, { x, y, width }) => {
    const marks = Array.from(times, (time) => toPixel([plane.x.place(time), 0])[0])
      .filter((at) => at >= x - 0.5 && at <= x + width + 0.5)
      .map((at) => `M${(at - REACH).toFixed(1)} ${y - HEIGHT}h${2 * REACH}l${-REACH} ${HEIGHT}Z`);
    return marks.length > 0 ? [{ path: marks.join(''), fill: theme.muted }] : [];
  });
}
