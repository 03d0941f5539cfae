import { ERROR_MEASURES, type ErrorMeasure } from '../analysis/error-measure.js';
import { FIT_RULE, formatSlope, type OrderFit } from '../analysis/orders.js';
import { withPoint } from '../analysis/sweep.js';
import type { Curve, Figure } from './figure.js';
import { distinctLooks, type Look } from './look.js';
import { withoutRunawayErrors } from './runaways.js';

/** The fitted law over the points that it was fitted to; without one, the points joined. */
function fittedLine(points: OrderFit['points'], law: OrderFit['observed']): Curve['trend'] {
  if (!law) return { x: points.map(({ value }) => value), y: points.map(({ error }) => error) };
  const x = points.filter(({ fitted }) => fitted).map(({ value }) => value);
  return { x, y: x.map((value) => law.factor * value ** law.slope) };
}

/** The error against a swept value, from `fitOrders` of that axis and measure. The legend gives each fitted slope. */
export function sweepFigure(
  fits: OrderFit[],
  axis: string,
  measure: ErrorMeasure = 'error',
  lookByChoice?: Look[],
): Figure {
  const shown = fits.filter(({ points }) => points.length > 0);
  const isPositive = shown.every(({ points }) => points[0].value > 0);
  const looks = distinctLooks(shown.map(({ scheme }) => scheme));
  const curves = shown.map(({ choice, label, labelledPoint, points, observed }, index): Curve => ({
    name: withPoint(label, labelledPoint) + (observed ? `: slope ${formatSlope(observed)}` : ''),
    look: lookByChoice?.[choice] ?? looks[index],
    x: points.map(({ value }) => value),
    y: points.map(({ error }) => error),
    trend: fittedLine(points, isPositive ? observed : undefined),
  }));
  const figure: Figure = {
    title: `Error against ${axis}`,
    x: { name: axis, scale: isPositive ? 'log' : 'linear', snug: 'at values' },
    y: { name: ERROR_MEASURES[measure].axis, scale: 'log' },
    curves,
    footnotes: shown.some(({ points }) => points.some(({ fitted }) => !fitted)) ? [FIT_RULE] : [],
    readsPoints: true,
  };
  return measure === 'maxError' ? withoutRunawayErrors(figure) : figure;
}
