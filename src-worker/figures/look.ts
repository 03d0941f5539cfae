import { parseScheme } from '../run/schemes.js';
import type { Ink } from './theme.js';

/** Outlines in a box of 10 by 10, so that charts and the window's swatches draw the same shapes. */
const MARKERS = {
  circle: 'M0 5A5 5 0 1 1 10 5A5 5 0 1 1 0 5Z',
  triangle: 'M5 0L10 10H0Z',
  square: 'M0 0H10V10H0Z',
  diamond: 'M5 0L10 5L5 10L0 5Z',
  wedge: 'M0 0H10L5 10Z',
  star: 'M5 -1L6.6 3L11 3.3L7.6 6.1L8.7 10.4L5 8L1.3 10.4L2.4 6.1L-1 3.3L3.4 3Z',
};

export interface Look {
  ink: Ink;
  width: number;
  /** Lengths of dashes and gaps; empty for a solid line. */
  dash: number[];
  /** An SVG path. */
  marker?: string;
  /** The marker is an outline. */
  isHollow?: boolean;
  /** Where curves coincide, the higher layer is seen. */
  layer: number;
  opacity?: number;
}

const [WIDTH, BOLD_WIDTH] = [1.5, 2.25];
const INK_BY_ORDER: Ink[] = ['blue', 'orange', 'green', 'pink', 'sky', 'vermilion'];

const STROKE_BY_LEVELS = [
  { dash: [], marker: MARKERS.circle },
  { dash: [6, 3], marker: MARKERS.triangle },
  { dash: [2, 2], marker: MARKERS.square },
  { dash: [7, 2, 2, 2], marker: MARKERS.diamond },
];

/** Broad and pale, so that an accurate scheme is seen running inside it. */
export const REFERENCE_LOOK: Look = { ink: 'mist', width: 5, layer: 0, dash: [] };

export const OBSERVED_LOOK: Look = {
  ink: 'graphite',
  width: 1,
  layer: 4,
  dash: [],
  marker: MARKERS.circle,
  isHollow: true,
};

/** For a result of a set-up that has been edited since. */
export function staleLook(look: Look): Look {
  return { ...look, opacity: 0.35 };
}

/** In a family the colour shows the order K + L, the dash and the marker show L. */
export function schemeLook(text: string): Look {
  const { row, base, levels } = parseScheme(text);
  const { ink = INK_BY_ORDER[(base + levels) % INK_BY_ORDER.length], marker, isBold, isHollow } = row.look;
  const stroke = STROKE_BY_LEVELS[Math.min(levels, STROKE_BY_LEVELS.length - 1)];
  return {
    ink,
    width: isBold ? BOLD_WIDTH : WIDTH,
    layer: isBold || levels > 0 ? 3 : row.reduces ? 2 : 1,
    dash: stroke.dash,
    marker: marker ? MARKERS[marker] : stroke.marker,
    ...(isHollow && { isHollow }),
  };
}

/** One run can have more levels than schemes have colours. */
const INK_BY_LEVEL: Ink[] = [...INK_BY_ORDER, 'graphite', 'olive', 'violet', 'sand'];

/** A level of a multigrid run has the colour of the schemes of its order. */
export function levelLook(order: number): Look {
  return {
    ink: INK_BY_LEVEL[order % INK_BY_LEVEL.length],
    width: BOLD_WIDTH,
    dash: [],
    marker: MARKERS.circle,
    layer: 2,
  };
}

/** The looks of several curves. A scheme that comes again keeps its colour, and takes another dash and marker. */
export function distinctLooks(schemes: string[]): Look[] {
  const looks = schemes.map(schemeLook);
  const spare = [MARKERS.wedge, MARKERS.diamond, MARKERS.square, MARKERS.triangle];
  const repeats = new Map<Ink, number>();
  return looks.map((look, index) => {
    if (schemes.indexOf(schemes[index]) === index) return look;
    const earlier = repeats.get(look.ink) ?? 0;
    repeats.set(look.ink, earlier + 1);
    return { ...look, dash: [3, 4 + 2 * earlier], marker: spare[earlier % spare.length] };
  });
}
