import { availableMeasure, errorIn, type ErrorMeasure } from '../analysis/error-measure.js';
import { fullStretchesOf, runCurves, timeAxis, type Comparison } from './comparison.js';
import type { Curve, Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { REFERENCE_LOOK } from './look.js';

/** The reference's own error is drawn once a run comes this close to it; further off it only wastes the axis. */
const NEAR_FACTOR = 30;

export function errorFigure(comparison: Comparison, rankBy: ErrorMeasure = 'error'): Figure {
  const { runs, reference } = comparison;
  const measure = availableMeasure(runs, rankBy);
  const isRelative = measure === 'maxError';
  const curves: Curve[] = [];
  const near = runs
    .map(({ error }) => errorIn(error, measure))
    .find((error) => error && error.value < NEAR_FACTOR * error.uncertainty);
  if (reference && near) {
    const { series, uncertaintyOverTime } = reference;
    const y = isRelative ? series.times.map(() => near.uncertainty) : uncertaintyOverTime;
    curves.push({ name: 'Reference', look: REFERENCE_LOOK, x: series.times, y });
  }
  curves.push(
    ...runCurves(
      comparison,
      ({ result, error }) =>
        error && { x: result.series.times, y: isRelative ? error.maxErrorOverTime : error.overTime },
    ),
  );
  return {
    title: 'Error against time',
    x: timeAxis(comparison),
    y: { name: isRelative ? 'Relative error, worst variable' : 'Error of slow variables', scale: 'log' },
    curves,
    footnotes: [
      ...footnotesOn(runs),
      ...(reference && near ? ['Reference is the reference solution’s own error.'] : []),
    ],
    shaded: fullStretchesOf(comparison),
  };
}
