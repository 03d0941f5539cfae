import { COST_MEASURES, type CostMeasure } from '../analysis/cost.js';
import type { Axis, Figure } from './figure.js';
import { runCurves, timeAxis, type Comparison } from './comparison.js';
import { footnotesOn } from './footnotes.js';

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
