import { fullStretchesOf, runCurves, timeAxis, type Comparison } from './comparison.js';
import type { Curve, Figure } from './figure.js';
import { REFERENCE_LOOK } from './look.js';

/** The reference's own error is drawn once a run comes this close to it; further off it only wastes the axis. */
const NEAR_FACTOR = 30;

export function errorFigure(comparison: Comparison): Figure {
  const { runs, reference } = comparison;
  const curves: Curve[] = [];
  const isNear = runs.some(
    ({ error }) => error && (error.final ?? Infinity) < NEAR_FACTOR * error.uncertainty,
  );
  if (reference && isNear) {
    const { series, uncertaintyOverTime } = reference;
    curves.push({ name: 'Reference', look: REFERENCE_LOOK, x: series.times, y: uncertaintyOverTime });
  }
  curves.push(
    ...runCurves(comparison, ({ result, error }) => error && { x: result.series.times, y: error.overTime }),
  );
  return {
    title: 'Error against time',
    x: timeAxis(comparison),
    y: { name: 'Error of slow variables', scale: 'log' },
    curves,
    shaded: fullStretchesOf(comparison),
  };
}
