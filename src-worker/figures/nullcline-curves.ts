import { formatNumber } from '../base/format.js';
import type { Nullclines, PlaneView } from '../reduce/types.js';
import type { Curve, Figure } from './figure.js';
import { withCaption } from './footnotes.js';
import { rangeOf } from './resolution.js';
import type { Ink } from './theme.js';

const MARGIN = 0.15;
/** An orbit narrower than this share of its size stands still, but for the solver's error. */
const AT_REST = 1e-6;
const INKS: Ink[] = ['teal', 'crimson'];

/** The range of the values, with room around them for the lines on which an orbit lies and for a click. */
export function rangeAround(lists: ArrayLike<number>[]): [number, number] {
  const [min, max] = rangeOf(lists);
  const size = Math.max(-min, max);
  const margin = MARGIN * (max - min > AT_REST * size ? max - min : size || 1);
  return [min - margin, max + margin];
}

/** The part of the plane around a figure's orbits. */
export function planeView({ x, y, curves }: Figure): PlaneView | undefined {
  const view: PlaneView = [
    { name: x.name, range: rangeAround(curves.map((curve) => curve.x)) },
    { name: y.name, range: rangeAround(curves.map((curve) => curve.y)) },
  ];
  return view.every(({ range: [min, max] }) => max > min && Number.isFinite(max - min)) ? view : undefined;
}

/** Frames the orbits, and draws the nullclines under them if there are any of this plane. */
export function withNullclines(figure: Figure, nullclines?: Nullclines): Figure {
  const own = planeView(figure);
  if (!own) return figure;
  const found = nullclines?.view.every(({ name }, axis) => name === own[axis].name) ? nullclines : undefined;
  const [x, y] = [figure.x, figure.y].map((axis, index) => ({
    ...axis,
    range: rangeOf([own[index].range, found?.view[index].range ?? []]),
  }));
  if (!found) return { ...figure, x, y };
  const lines = found.lines.map((line, index): Curve => ({
    name: `${own[index].name}′ = 0`,
    look: { ink: INKS[index], width: 3, dash: [], layer: 0.25, opacity: 0.45 },
    ...line,
    isBackdrop: true,
  }));
  const drawn = lines.filter((line) => line.x.length > 0);
  return withCaption(
    { ...figure, x, y, curves: [...figure.curves, ...drawn] },
    found.time !== undefined &&
      `The rates change with time, and the nullclines are those at t = ${formatNumber(found.time)}.`,
    ...lines.map((line) => !drawn.includes(line) && `No line ${line.name} crosses this view.`),
  );
}
