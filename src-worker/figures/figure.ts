import type { Look } from './look.js';

export interface Axis {
  name: string;
  /** A logarithmic axis leaves a gap at values that are not positive. */
  scale?: 'linear' | 'log';
  /** A logarithmic axis hugs its data, in place of spanning whole decades. */
  snug?: boolean;
  /** The values that the axis spans; by default, those of the data. */
  range?: readonly [number, number];
}

/** The extremes between point i − 1 and point i. */
export interface Envelope {
  low: ArrayLike<number>;
  high: ArrayLike<number>;
}

export interface Curve {
  name: string;
  look: Look;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  envelope?: Envelope;
}

/** A chart as plain data: what it shows, whatever draws or exports it. */
export interface Figure {
  title: string;
  x: Axis;
  y: Axis;
  curves: Curve[];
}
