/** The ways to count what a run costs, and which runs are worth their cost. */
import type { Cost, RunResult } from '../base/types.js';
import { errorIn, type ErrorMeasure } from './error-measure.js';
import type { MeasuredError } from '../run/errors.js';
import { formatCount, formatSeconds } from '../base/format.js';

export const COST_MEASURES = { seconds: 'Time', microSolves: 'Micro-solves', evaluations: 'Evaluations' };
export type CostMeasure = keyof typeof COST_MEASURES;

/** Times within this factor of each other may be in either order next time. */
export const TIMING_NOISE = 1.1;

interface CostedRun {
  result: RunResult;
  error?: MeasuredError;
}

/** NaN for part of a run, and for the micro-solves of a scheme that makes none: either would read as cheap. */
export function costOf(
  { result: { status, cost } }: Pick<CostedRun, 'result'>,
  measure: CostMeasure,
): number {
  return status === 'ok' ? spentOn(cost, measure) : NaN;
}

export function spentOn(cost: Cost, measure: CostMeasure): number {
  const spent = measure === 'evaluations' ? cost.fEvals + cost.gEvals : cost[measure];
  return spent > 0 ? spent : NaN;
}

/** `4.10 ms` or `23,000 micro-solves`. */
export function formatCost(cost: number, measure: CostMeasure): string {
  if (measure === 'seconds') return formatSeconds(cost);
  return `${formatCount(cost)} ${COST_MEASURES[measure].toLowerCase()}`;
}

/** The error, or the reference's own where that is all that is known. NaN without one. */
export function errorBound(run: CostedRun, rankBy: ErrorMeasure): number {
  const error = errorIn(run.error, rankBy);
  return error ? Math.max(error.value, error.uncertainty) : NaN;
}

/** The runs that no other beats in both cost and error, from the cheapest to the most accurate. */
export function paretoFront<Run extends CostedRun>(
  runs: Run[],
  measure: CostMeasure,
  rankBy: ErrorMeasure,
): Run[] {
  const bound = (run: Run): number => errorBound(run, rankBy);
  const byCost = runs
    .filter((run) => Number.isFinite(costOf(run, measure) + bound(run)))
    .sort((a, b) => costOf(a, measure) - costOf(b, measure) || bound(a) - bound(b));
  const front: Run[] = [];
  for (const run of byCost) {
    if (front.length === 0 || bound(run) < bound(front[front.length - 1])) front.push(run);
  }
  return front;
}

/** What the times of these runs leave out; nothing if none made a pilot solve. */
export function pilotNote(results: RunResult[]): string | undefined {
  const times = results.flatMap(({ pilotSeconds }) => pilotSeconds ?? []);
  if (times.length === 0) return undefined;
  const longest = formatSeconds(Math.max(...times));
  return `Times leave out the pilot solve that chooses default steps, which took ${times.length > 1 ? 'up to ' : ''}${longest}.`;
}
