/** A value over one or two swept values. */
import { contours } from 'd3-contour';
import { formatNumber } from '../base/format.js';
import type { Axis, Curve, HeatField } from './figure.js';

export interface SweptAxis {
  name: string;
  values: number[];
}

const ascending = (values: number[]): number[] => values.toSorted((a, b) => a - b);

/** Logarithmic where the values are more evenly spread that way. */
export function axisOver({ name, values }: SweptAxis): Axis {
  const sorted = ascending(values);
  const [first, middle, last] = [0, 0.5, 1].map((share) => sorted[Math.floor(share * (sorted.length - 1))]);
  const share = Math.floor((sorted.length - 1) / 2) / (sorted.length - 1);
  const isLog =
    first > 0 &&
    last > 3 * first &&
    Math.abs(Math.log(middle / first) / Math.log(last / first) - share) <
      Math.abs((middle - first) / (last - first) - share);
  return { name, range: [first, last], ...(isLog && { scale: 'log' }) };
}

export function fieldOver(
  name: string,
  across: SweptAxis,
  up: SweptAxis,
  valueAt: (x: number, y: number) => number,
): HeatField {
  const [times, heights] = [across, up].map(({ values }) => ascending(values));
  const rows = heights.map((y) => ({
    name: `${up.name} = ${formatNumber(y)}`,
    values: times.map((x) => valueAt(x, y)),
  }));
  return { name, times, heights, rows };
}

/** Where `heightOf` a field's values passes through 0, with a gap between the pieces. */
export function contourOf(
  { times, heights = [], rows }: HeatField,
  axes: [Axis, Axis],
  heightOf: (value: number) => number,
): Pick<Curve, 'x' | 'y'> {
  const grid = [Array.from(times), heights];
  const cells = rows.flatMap(({ values }) => Array.from(values, heightOf));
  const { coordinates } = contours().size([times.length, rows.length]).contour(cells, 0);
  // The library closes a region along the edge, half a cell beyond the outermost values.
  const positionOf = (vertex: number[], axis: number): number => {
    const [own, index] = [grid[axis], vertex[axis] - 0.5];
    const below = Math.min(Math.floor(index), own.length - 2);
    const [from, to, share] = [own[below], own[below + 1], index - below];
    return share > 1
      ? NaN
      : axes[axis].scale === 'log'
        ? from * (to / from) ** share
        : from + share * (to - from);
  };
  const vertices = coordinates.flat().flatMap((ring) => [...ring, [NaN, NaN]]);
  const [x, y] = [0, 1].map((axis) =>
    vertices.map((vertex) => positionOf(vertex, axis) + 0 * positionOf(vertex, 1 - axis)),
  );
  return { x, y };
}
