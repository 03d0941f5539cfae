import type { LineSeriesOption } from 'echarts/charts';
import type { Curve } from './figure.js';
import type { Scale } from './scale.js';
import type { Theme } from './theme.js';

type Point = [number, number];

export interface Plane {
  x: Scale;
  y: Scale;
}

const MARKERS_PER_CURVE = 5;
const MARKER_LAYER = 4;
/** The share of the axis, about two pixels, by which an extreme must pass the samples to be drawn. */
const VISIBLE_SHARE = 0.01;

/** A vertical stroke over each interval in which the solution leaves the range of its two samples. */
function envelopeStrokes({ envelope }: Curve, points: Point[], { y }: Plane): Point[] {
  const strokes: Point[] = [];
  if (!envelope) return strokes;
  for (let i = 1; i < points.length; i++) {
    const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
    const [low, high] = [y.place(envelope.low[i]), y.place(envelope.high[i])];
    if (Math.max(Math.min(y0, y1) - low, high - Math.max(y0, y1)) > VISIBLE_SHARE * y.span) {
      const middle = (x0 + x1) / 2;
      strokes.push([middle, low], [middle, high], [middle, NaN]);
    }
  }
  return strokes;
}

/** A few points, shifted from curve to curve so that curves which coincide each show their marker. */
function markerPoints(points: Point[], shift: number): Point[] {
  if (points.length <= MARKERS_PER_CURVE) return points;
  const stride = points.length / MARKERS_PER_CURVE;
  return Array.from({ length: MARKERS_PER_CURVE }, (_, i) => points[Math.floor((i + shift) * stride)]);
}

/** The line, its envelope and its markers. They share a name, so the legend hides them together. */
export function curveSeries(curves: Curve[], index: number, plane: Plane, theme: Theme): LineSeriesOption[] {
  const curve = curves[index];
  const { ink, width, dash, marker, layer } = curve.look;
  const points = Array.from(curve.x, (x, i): Point => [plane.x.place(x), plane.y.place(curve.y[i])]);
  const shared: LineSeriesOption = {
    type: 'line',
    name: curve.name,
    color: theme.inks[ink],
    symbol: marker ? `path://${marker}` : 'none',
    symbolSize: 7,
    showSymbol: false,
    z: layer,
    silent: true,
    emphasis: { disabled: true },
  };
  const decoration: LineSeriesOption = { ...shared, tooltip: { show: false } };
  return [
    {
      ...shared,
      id: index,
      data: points,
      lineStyle: { width, type: dash.length ? dash : 'solid', join: 'round' },
    },
    { ...decoration, data: envelopeStrokes(curve, points, plane), lineStyle: { width } },
    {
      ...decoration,
      data: marker ? markerPoints(points, (index + 0.5) / curves.length) : [],
      showSymbol: true,
      lineStyle: { width: 0 },
      itemStyle: { borderColor: theme.surface, borderWidth: 1 },
      z: MARKER_LAYER,
    },
  ];
}
