import type { Envelope, Figure } from './figure.js';
import { scaleOf, type Scale } from './scale.js';

export interface Plane {
  x: Scale;
  y: Scale;
}

const withExtremes = (values: ArrayLike<number>, envelope?: Envelope): ArrayLike<number>[] =>
  envelope ? [values, envelope.low, envelope.high] : [values];

/** The scales that hold all of a figure. */
export function planeOf({ x, y, curves }: Figure): Plane {
  const xs = curves.flatMap((curve) => withExtremes(curve.x, curve.orbit?.envelope));
  const ys = curves.flatMap((curve) => withExtremes(curve.y, curve.envelope));
  return { x: scaleOf(x, xs), y: scaleOf(y, ys) };
}
