/** The solution, the error and the cost against time. */
import { fullStretchesOf, solutionCurves, timeAxis, type Comparison, runCurves } from './comparison.js';
import { eventMarksOf } from './event-marks.js';
import type { Figure, Curve, Axis } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { withoutRunawayErrors, withoutRunaways } from './runaways.js';
import { timeCurve } from './traces.js';
import { availableMeasure, errorIn, type ErrorMeasure } from '../analysis/error-measure.js';
import { REFERENCE_LOOK } from './look.js';
import { COST_MEASURES, type CostMeasure } from '../analysis/cost.js';

/** One variable or named quantity over time, each run on top of the reference. */
export function trajectoryFigure(comparison: Comparison, name: string): Figure {
  const curves = solutionCurves(comparison, ({ series }) => {
    const column = series.columns.find((candidate) => candidate.name === name);
    return column && timeCurve(series.times, column);
  });
  const figure = {
    title: 'Trajectories',
    x: timeAxis(comparison),
    y: { name },
    curves,
    footnotes: footnotesOn(comparison.runs),
    shaded: fullStretchesOf(comparison),
    marks: eventMarksOf(comparison),
  };
  return withoutRunaways(figure, comparison);
}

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
  const figure: Figure = {
    title: 'Error against time',
    x: timeAxis(comparison),
    y: { name: isRelative ? 'Relative error, worst variable' : 'Error of slow variables', scale: 'log' },
    curves,
    footnotes: [
      ...footnotesOn(runs),
      ...(reference && near ? ['Reference is the reference solution’s own error.'] : []),
    ],
    shaded: fullStretchesOf(comparison),
    marks: eventMarksOf(comparison),
  };
  return isRelative ? withoutRunawayErrors(figure) : figure;
}

export function costAxis(measure: CostMeasure): Axis {
  return { name: measure === 'seconds' ? 'Seconds' : COST_MEASURES[measure] };
}

/** The cost spent up to each model time. */
export function costFigure(comparison: Comparison, measure: CostMeasure): Figure {
  const curves = runCurves(comparison, ({ result }) => ({
    x: result.series.cost.times,
    y: result.series.cost[measure],
  }));
  return {
    title: 'Cost against time',
    x: timeAxis(comparison),
    y: costAxis(measure),
    curves,
    footnotes: footnotesOn(comparison.runs),
  };
}
