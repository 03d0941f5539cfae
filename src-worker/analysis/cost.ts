/** The ways to count what a run costs, and which runs are worth their cost. */
import type { RunResult } from '../run/types.js';
import type { MeasuredError } from './errors.js';
import { formatCount, formatSeconds } from './format.js';

export const COST_MEASURES = { seconds: 'Time', microSolves: 'Micro-solves', evaluations: 'Evaluations' };
export type CostMeasure = keyof typeof COST_MEASURES;

interface Outcome {
  result: RunResult;
  error?: MeasuredError;
}

/** NaN for part of a run, and for the micro-solves of a scheme that makes none: either would read as cheap. */
export function costOf({ result: { status, cost } }: Outcome, measure: CostMeasure): number {
  const spent = measure === 'evaluations' ? cost.fEvals + cost.gEvals : cost[measure];
  return status === 'ok' && spent > 0 ? spent : NaN;
}

/** `4.10 ms` or `23,000 micro-solves`. */
export function formatCost(cost: number, measure: CostMeasure): string {
  if (measure === 'seconds') return formatSeconds(cost);
  return `${formatCount(cost)} ${COST_MEASURES[measure].toLowerCase()}`;
}

/** The final error, or the reference's own where that is all that is known. NaN without one. */
export function errorBound({ error }: Outcome): number {
  return error?.final === undefined ? NaN : Math.max(error.final, error.uncertainty);
}

/** The runs that no other beats in both cost and error, from the cheapest to the most accurate. */
export function paretoFront<Run extends Outcome>(runs: Run[], measure: CostMeasure): Run[] {
  const byCost = runs
    .filter((run) => Number.isFinite(costOf(run, measure) + errorBound(run)))
    .sort((a, b) => costOf(a, measure) - costOf(b, measure) || errorBound(a) - errorBound(b));
  const front: Run[] = [];
  for (const run of byCost) {
    if (front.length === 0 || errorBound(run) < errorBound(front[front.length - 1])) front.push(run);
  }
  return front;
}
