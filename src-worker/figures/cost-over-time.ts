import { runCurves, timeAxis, type Comparison } from './comparison.js';
import type { Figure } from './figure.js';

export const COST_MEASURES = { seconds: 'Seconds', microSolves: 'Micro-solves', evaluations: 'Evaluations' };
export type CostMeasure = keyof typeof COST_MEASURES;

/** The cost spent up to each model time. */
export function costFigure(comparison: Comparison, measure: CostMeasure): Figure {
  const curves = runCurves(comparison, ({ result }) => ({
    x: result.series.cost.times,
    y: result.series.cost[measure],
  }));
  return { title: 'Cost against time', x: timeAxis(comparison), y: { name: COST_MEASURES[measure] }, curves };
}
