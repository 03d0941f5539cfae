import type { CustomSeriesOption } from 'echarts/charts';
import { drawable } from './drawable-text.js';
import { drawing, rectangle, type Box, type Shape } from './drawing.js';
import type { HeatField } from './figure.js';
import { type Plane, scaleOf, type Scale } from './scale.js';
import { rangeOf } from './resolution.js';
import { FIGURE_FONT, type Theme } from './theme.js';

/** Stops of viridis, whose lightness rises evenly for every reader. */
const STOPS = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
/** About as many shades as the eye tells apart. Each is one path. */
const LEVELS = 64;
/** A bound on the time to draw and on the size of an SVG file. */
const MAX_CELLS = 30_000;
const KEY = { gap: 8, width: 8, tick: 3, characterWidth: 6.5 };
/** The room to the right of the plot for the colour key, its numbers and its name. */
export const KEY_ROOM = 104;

function colourOf(level: number): string {
  const along = ((level + 0.5) / LEVELS) * (STOPS.length - 1);
  const [from, to] = STOPS.slice(Math.floor(along));
  return `rgb(${from.map((part, i) => Math.round(part + (to[i] - part) * (along % 1))).join(',')})`;
}

/** Of the samples in a cell, the one furthest from the row's mean: an average would erase spikes. */
export function thinRow(values: ArrayLike<number>, stride: number): number[] {
  const all = Array.from(values);
  const known = all.filter(Number.isFinite);
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  return Array.from({ length: Math.ceil(all.length / stride) }, (_, cell) =>
    all
      .slice(cell * stride, (cell + 1) * stride)
      .reduce((kept, value) => (Math.abs(value - mean) > Math.abs(kept - mean) ? value : kept)),
  );
}

const shareOf = ({ ticks: { min = 0 }, span }: Scale, position: number): number => (position - min) / span;

/** The colour key stands to the right of the plot, and is as tall. */
function drawKey(paths: string[], name: string, scale: Scale, plot: Box, theme: Theme): Shape[] {
  const left = Math.round(plot.x + plot.width + KEY.gap);
  const heightAt = (share: number): number => Math.round(plot.y + plot.height * (1 - share));
  for (let level = 0; level < LEVELS; level++) {
    const top = heightAt((level + 1) / LEVELS);
    paths[level] += rectangle(left, top, KEY.width, heightAt(level / LEVELS) - top);
  }
  const { marks = [], label } = scale;
  const right = left + KEY.width;
  const style = { fill: theme.muted, font: `11px ${FIGURE_FONT}` };
  const numbers = marks.map((mark) => ({
    ...style,
    text: label(mark),
    x: right + 2 * KEY.tick,
    y: heightAt(shareOf(scale, mark)),
  }));
  const widest = KEY.characterWidth * Math.max(0, ...numbers.map(({ text }) => text.length));
  const x = Math.min(right + widest + 2 * KEY.gap, plot.x + plot.width + KEY_ROOM - KEY.gap);
  return [
    { path: numbers.map(({ y }) => rectangle(right, y - 0.5, KEY.tick, 1)).join(''), fill: theme.muted },
    ...numbers,
    { ...style, text: drawable(name), x, y: heightAt(0.5), align: 'center', rotation: Math.PI / 2 },
  ];
}

/** A heat map with one path for each colour. Cells end on whole pixels, which leaves no seams. */
export function fieldSeries(
  { name, times, rows, heights, key }: HeatField,
  plane: Plane,
  theme: Theme,
): CustomSeriesOption {
  const scale = scaleOf({ name, range: rangeOf(rows.map(({ values }) => values)), ...key }, []);
  const levelOf = (value: number): number =>
    Math.max(0, Math.min(LEVELS - 1, Math.floor(LEVELS * shareOf(scale, scale.place(value)))));
  const rowAt = (row: number): number =>
    plane.y.place(heights ? heights[Math.max(0, Math.min(heights.length - 1, row))] : row + 1);

  return drawing((toPixel, plot) => {
    const stride = Math.ceil(times.length / Math.max(1, Math.min(plot.width, MAX_CELLS / rows.length)));
    const timeAt = (i: number): number => times[Math.max(0, Math.min(times.length - 1, i))];
    const edges = Array.from({ length: Math.ceil(times.length / stride) + 1 }, (_, cell) => {
      const [x] = toPixel([
        (plane.x.place(timeAt(cell * stride - 1)) + plane.x.place(timeAt(cell * stride))) / 2,
        1,
      ]);
      return Math.round(Math.max(plot.x, Math.min(plot.x + plot.width, x || 0)));
    });
    const paths = Array<string>(LEVELS).fill('');
    rows.forEach(({ values }, row) => {
      const [bottom, top] = [row, row + 1].map((above) =>
        Math.round(toPixel([0, (rowAt(above - 1) + rowAt(above)) / 2])[1]),
      );
      const height = Math.max(1, bottom - top);
      const levels = thinRow(values, stride).map(levelOf);
      for (let start = 0, end = 1; end <= levels.length; end++) {
        if (levels[end] === levels[start]) continue;
        if (levels[start] >= 0)
          paths[levels[start]] += rectangle(edges[start], top, edges[end] - edges[start], height);
        start = end;
      }
    });
    const labels = drawKey(paths, name, scale, plot, theme);
    return [...paths.map((path, level) => ({ path, fill: colourOf(level) })), ...labels];
  });
}
