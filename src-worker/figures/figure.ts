import type { Look } from './look.js';

export interface Axis {
  name: string;
  /** A logarithmic axis leaves a gap at values that are not positive. */
  scale?: 'linear' | 'log';
  /** A logarithmic axis hugs its data, in place of spanning whole decades; its labels go as this says. */
  snug?: 'at values' | 'at round numbers';
  /** The values that the axis spans; by default, those of the data. */
  range?: AxisRange;
  /** Says that x is time, along which the chart can be zoomed. */
  isTime?: boolean;
}

/** The extremes between point i − 1 and point i. */
export interface Envelope {
  low: ArrayLike<number>;
  high: ArrayLike<number>;
}

export interface Curve {
  name: string;
  look: Look;
  /** The name of another curve, whose entry in the legend stands for this one too. */
  entry?: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  envelope?: Envelope;
  /** For an orbit: the time of each point, and the extremes of x between samples, or which points are not exact. */
  orbit?: { times: ArrayLike<number>; envelope?: Envelope; isInterpolated?: boolean[] };
  /** It has every peak, but too few points between them to look smooth. */
  isAngular?: boolean;
  /** Each point is a measurement of its own with a marker, and this is the line that goes with them. */
  trend?: { x: ArrayLike<number>; y: ArrayLike<number> };
  /** Many points, each drawn as a small dot, with no line. */
  isScatter?: boolean;
  /** What each point stands for, where its coordinates do not tell. */
  notes?: string[];
  /** Context for the other curves, which the pointer passes over. */
  isBackdrop?: boolean;
}

/** Values over a plane, in rows from the bottom up: the members of a family over time, or a sweep of two values. */
export interface HeatField {
  name: string;
  /** Where the columns stand. They rise. */
  times: ArrayLike<number>;
  rows: { name: string; values: ArrayLike<number>; envelope?: Envelope }[];
  /** Where the rows stand; by default at 1, 2 and so on. */
  heights?: number[];
  /** How the colours are spread; by default evenly over the values. Values beyond a range take the colour of its end. */
  key?: Pick<Axis, 'scale' | 'range'>;
}

export type AxisRange = readonly [number, number];

/** A chart as plain data: what it shows, whatever draws or exports it. */
export interface Figure {
  title: string;
  x: Axis;
  y: Axis;
  curves: Curve[];
  /** How to read it, wherever it is shown. */
  caption?: string;
  /** Sentences that an exported picture carries, as it lacks the window around it. */
  footnotes?: string[];
  /** Where the run with this label solved the full system. */
  shaded?: { label: string; stretches: AxisRange[] };
  /** The times at which events fired. */
  marks?: ArrayLike<number>;
  /** Drawn as a heat map, under any curves. */
  field?: HeatField;
  /** The pointer reads the nearest point, in place of every curve at one x. */
  readsPoints?: boolean;
  /** Leaves room for the longest labels, so that figures above one another line up. */
  isStacked?: boolean;
}
