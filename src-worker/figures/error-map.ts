/** Where a reduction holds. */
import { formatNumber } from '../base/format.js';
import type { ErrorMap } from '../reduce/types.js';
import type { Curve, Figure } from './figure.js';
import { levelLook } from './look.js';
import { axisOver, contourOf, fieldOver } from './sweep-plane.js';

/** Below this the runs' own tolerance shows, and above it no digit is right. */
const [LEAST, MOST] = [1e-7, 1];
const NAME = 'Max error';

const floored = (error: number): number => Math.max(error, LEAST);
const percent = (share: number): string => `${formatNumber(100 * share, 2)} %`;

/** Against one parameter: a curve for each order. */
export function errorCurvesFigure({ axes: [axis], points }: ErrorMap, target: number): Figure {
  const sorted = points.toSorted((a, b) => a.values[0] - b.values[0]);
  const x = sorted.map(({ values }) => values[0]);
  const curves = sorted[0].maxErrors.map((_, order): Curve => {
    const y = sorted.map(({ maxErrors }) => floored(maxErrors[order]));
    return { name: `Order ${order}`, look: { ...levelLook(order), width: 1.5 }, x, y, trend: { x, y } };
  });
  const line: Curve = {
    name: percent(target),
    look: { ink: 'slate', width: 1, dash: [4, 3], layer: 1 },
    x: [x[0], x[x.length - 1]],
    y: [target, target],
    isBackdrop: true,
  };
  return {
    title: 'Where it holds',
    x: axisOver(axis),
    y: { name: NAME, scale: 'log' },
    curves: [...curves, line],
    readsPoints: true,
    ...(points.some(({ maxErrors }) => maxErrors.some(Number.isNaN)) && {
      caption: 'A curve ends where the scales are too close to reduce.',
    }),
  };
}

/** Against two: one order in colours, with the contour of the target. */
export function errorMapFigure({ axes, points }: ErrorMap, order: number, target: number): Figure {
  const errors = new Map(points.map(({ values, maxErrors }) => [values.join(), floored(maxErrors[order])]));
  const field = fieldOver(NAME, axes[0], axes[1], (x, y) => errors.get([x, y].join()) ?? NaN);
  const [x, y] = axes.map(axisOver);
  const contour = contourOf(field, [x, y], (error) => Math.log((error || MOST) / target));
  const blank = [...errors.values()].some(Number.isNaN)
    ? ' Blank where the scales are too close to reduce.'
    : '';
  const least = [...errors.values()].reduce((a, b) => (b < a ? b : a), target / 10);
  const isCrossed = Array.from(contour.x).some(Number.isFinite);
  return {
    title: `Where order ${order} holds`,
    x,
    y,
    field: { ...field, key: { scale: 'log', range: [10 ** Math.floor(Math.log10(least)), MOST] } },
    curves: isCrossed
      ? [{ name: percent(target), look: { ink: 'crimson', width: 2.5, dash: [], layer: 3 }, ...contour }]
      : [],
    caption:
      (isCrossed
        ? `The line is an error of ${percent(target)}.`
        : `The error does not cross ${percent(target)} here.`) + blank,
    readsPoints: true,
  };
}
