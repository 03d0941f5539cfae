import type { CustomSeriesOption, LineSeriesOption } from 'echarts/charts';
import { drawing } from './drawing.js';
import type { Curve } from './figure.js';
import type { Plane } from './scale.js';
import { placed, strokesOf, type Point, type Strokes } from './strokes.js';
import type { Theme } from './theme.js';

const MARKERS_PER_CURVE = 5;
const MARKER_LAYER = 4;
const BAND_OPACITY = 0.1;

/** A few points, shifted from curve to curve so that curves which coincide each show their marker. */
function markerPoints(points: Point[], shift: number): Point[] {
  if (points.length <= MARKERS_PER_CURVE) return points;
  const stride = points.length / MARKERS_PER_CURVE;
  return Array.from({ length: MARKERS_PER_CURVE }, (_, i) => points[Math.floor((i + shift) * stride)]);
}

function bandsAndDots({ name, look }: Curve, { bands, dots }: Strokes, fill: string): CustomSeriesOption[] {
  if (bands.length + dots.length === 0) return [];
  const { width, layer, opacity = 1 } = look;
  const radius = 0.5 + width / 2;
  const arc = (way: number): string => `a${radius} ${radius} 0 1 0 ${2 * way * radius} 0`;
  const series = drawing((toPixel) => {
    const at = (point: Point): string =>
      toPixel(point)
        .map((pixel) => pixel.toFixed(1))
        .join(' ');
    const outlines = bands.map((band) => `M${band.map(at).join('L')}Z`);
    const discs = dots.map((dot) => `M${at(dot)}m${-radius} 0${arc(1)}${arc(-1)}`);
    return [
      { path: outlines.join(''), fill, opacity: opacity * BAND_OPACITY },
      { path: discs.join(''), fill, opacity },
    ].filter(({ path }) => path);
  });
  return [{ ...series, name, color: fill, z: layer, clip: true }];
}

/** The line, what falls between its samples, and its markers. They share a name, and so an entry in the legend. */
export function curveSeries(
  curves: Curve[],
  index: number,
  plane: Plane,
  theme: Theme,
): (LineSeriesOption | CustomSeriesOption)[] {
  const curve = curves[index];
  const { ink, width, dash, marker, layer, isHollow, opacity = 1 } = curve.look;
  const strokes = strokesOf(curve, plane);
  const marked = curve.trend
    ? placed(curve, plane)
    : markerPoints(strokes.line, (index + 0.5) / curves.length);
  const type = dash.length ? dash : 'solid';
  const outline = { color: theme.surface, borderColor: theme.inks[ink], borderWidth: 1.5, opacity };
  const shared: LineSeriesOption = {
    type: 'line',
    name: curve.name,
    color: theme.inks[ink],
    symbol: marker ? `path://${marker}` : 'none',
    symbolSize: (curve.trend ? 7 : 4) + (isHollow ? 0.5 : 2) * width,
    showSymbol: false,
    z: layer,
    silent: true,
    ...(isHollow && { itemStyle: outline }),
    emphasis: { disabled: true },
  };
  const decoration: LineSeriesOption = { ...shared, tooltip: { show: false } };
  return [
    {
      ...shared,
      id: index,
      data: strokes.line,
      lineStyle: { color: theme.inks[ink], width, type, opacity, join: 'round' },
    },
    {
      ...decoration,
      data: strokes.extras,
      lineStyle: { width, opacity, type: strokes.bands.length > 0 ? type : 'solid' },
    },
    {
      ...decoration,
      data: marker ? marked : [],
      showSymbol: true,
      lineStyle: { width: 0 },
      itemStyle: curve.isBackdrop
        ? { opacity }
        : isHollow
          ? outline
          : { borderColor: theme.surface, borderWidth: 1, opacity },
      z: curve.isBackdrop ? layer : MARKER_LAYER,
    },
    ...bandsAndDots(curve, strokes, theme.inks[ink]),
  ];
}
