import { formatSlope, type OrderFit } from '../analysis/orders.js';
import { withPoint } from '../analysis/sweep.js';
import type { Curve, Figure } from './figure.js';
import { distinctLooks } from './look.js';

/** The final error against a swept value, from `fitOrders` of that axis. The legend gives each fitted slope. */
export function sweepFigure(fits: OrderFit[], axis: string): Figure {
  const shown = fits.filter(({ points }) => points.length > 0);
  const looks = distinctLooks(shown.map(({ scheme }) => scheme));
  const curves = shown.map(({ label, point, points, observed }, index): Curve => ({
    name: withPoint(label, point) + (observed ? `: slope ${formatSlope(observed)}` : ''),
    look: looks[index],
    x: points.map(({ value }) => value),
    y: points.map(({ error }) => error),
  }));
  const isPositive = shown.every(({ points }) => points[0].value > 0);
  return {
    title: `Error against ${axis}`,
    x: { name: axis, scale: isPositive ? 'log' : 'linear', snug: true },
    y: { name: 'Error at the end time', scale: 'log' },
    curves,
  };
}
