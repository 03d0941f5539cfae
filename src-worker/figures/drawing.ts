import type { CustomSeriesOption } from 'echarts/charts';
import type { Point } from './strokes.js';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A filled SVG path in pixels, or a label. */
export type Shape =
  | { path: string; fill: string; opacity?: number }
  | { text: string; x: number; y: number; fill: string; font: string; align?: 'center'; rotation?: number };

export const rectangle = (x: number, y: number, width: number, height: number): string =>
  `M${x} ${y}h${width}v${height}h${-width}Z`;

/** A series of free shapes. Thousands of cells or dots make one path, where ECharts would make an object of each. */
export function drawing(
  shapesIn: (toPixel: (point: Point) => number[], plot: Box) => Shape[],
): CustomSeriesOption {
  return {
    type: 'custom',
    data: [[NaN, NaN]],
    silent: true,
    tooltip: { show: false },
    renderItem: ({ coordSys }, api) => ({
      type: 'group',
      children: shapesIn((point) => api.coord(point), coordSys as unknown as Box).map((shape) =>
        'path' in shape
          ? {
              type: 'path',
              shape: { pathData: shape.path },
              style: { fill: shape.fill, opacity: shape.opacity ?? 1 },
            }
          : {
              type: 'text',
              x: shape.x,
              y: shape.y,
              rotation: shape.rotation ?? 0,
              style: {
                text: shape.text,
                fill: shape.fill,
                font: shape.font,
                align: shape.align,
                verticalAlign: 'middle',
              },
            },
      ),
    }),
  };
}
