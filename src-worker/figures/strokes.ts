/** A curve as the marks that draw it, in positions on its plane. A NaN lifts the pen. */
import type { Curve } from './figure.js';
import type { Plane } from './scale.js';
import { bandOf, missesOf } from './resolution.js';

export type Point = [number, number];

export interface Strokes {
  /** One point for each of the curve's. Along a band it is the upper edge. */
  line: Point[];
  /** Spikes between samples, and the lower edges of bands. */
  extras: Point[];
  /** Outlines that hold an oscillation too quick for the samples. */
  bands: Point[][];
  /** Samples of an orbit that are too far apart to be joined. */
  dots: Point[];
}

export function placed({ x, y }: Pick<Curve, 'x' | 'y'>, plane: Plane): Point[] {
  return Array.from(x, (value, i) => [plane.x.place(value), plane.y.place(y[i])]);
}

/** Whether some of the curve is drawn as a band, or as dots. */
export function isUnresolved({ x, y, envelope, orbit }: Curve): boolean {
  return missesOf(y, envelope).stretches.length + missesOf(x, orbit?.envelope).stretches.length > 0;
}

export function strokesOf(curve: Curve, plane: Plane): Strokes {
  const { envelope, orbit } = curve;
  const line = placed(curve.trend ?? curve, plane);
  if (curve.isScatter) {
    const dots = line.filter(([x, y]) => Number.isFinite(x + y));
    return { line: line.map(([x]) => [x, NaN]), extras: [], bands: [], dots };
  }
  const strokes: Strokes = { line, extras: [], bands: [], dots: [] };
  if (!envelope) return strokes;
  const { spikes, stretches } = missesOf(curve.y, envelope);

  if (orbit) {
    for (const [first, last] of [...stretches, ...missesOf(curve.x, orbit.envelope).stretches]) {
      for (let i = first; i <= last; i++) {
        if (!Number.isNaN(line[i][1])) strokes.dots.push(line[i]);
        line[i] = [line[i][0], NaN];
      }
    }
    return strokes;
  }

  const { place } = plane.y;
  for (const i of spikes) {
    const middle = (line[i - 1][0] + line[i][0]) / 2;
    strokes.extras.push([middle, place(envelope.low[i])], [middle, place(envelope.high[i])], [middle, NaN]);
  }
  for (const stretch of stretches) {
    const [first, last] = stretch;
    const band = bandOf(envelope, stretch);
    const edge = (side: number): Point[] => band.map((ends, i) => [line[first + i][0], place(ends[side])]);
    const [lower, upper] = [edge(0), edge(1)];
    upper.forEach((point, i) => (line[first + i] = point));
    strokes.extras = strokes.extras.concat(lower, [[line[last][0], NaN]]);
    strokes.bands.push(upper.concat(lower.reverse()).filter(([x, y]) => Number.isFinite(x + y)));
  }
  return strokes;
}
