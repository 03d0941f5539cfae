import type { RunResult } from '../base/types.js';
import type { ClaimQuantity } from './claim-types.js';
import { resolvedError, type MeasuredRun } from './measured-run.js';
import { fitErrors } from './orders.js';
import { fitPowerLaw } from './power-law.js';

/** Growth is fitted after this share of the span, when what the initial layer left no longer counts. */
const SETTLED_SHARE = 0.2;
/** A rule of thumb: a slope through fewer samples says too little. */
const MIN_SAMPLES = 10;

/** The quantity for each finished run that has it, or once for all if it is an order. `others` are the runs of `over`. */
export function measureQuantity(
  quantity: ClaimQuantity,
  runs: MeasuredRun[],
  others: MeasuredRun[],
): number[] {
  if (quantity.kind === 'order') {
    const { observed } = fitErrors(runs, ({ result }) => result.parameters[quantity.parameter]);
    return observed ? [observed.slope] : [];
  }
  const parametersOf = ({ result }: MeasuredRun): string => JSON.stringify(result.parameters);
  const partners = new Map(others.map((other) => [parametersOf(other), other]));
  return runs
    .map((run) => measureRun(quantity.kind, run, partners.get(parametersOf(run))))
    .filter(Number.isFinite);
}

/** NaN where something that it needs is unknown. */
function measureRun(
  kind: Exclude<ClaimQuantity['kind'], 'order'>,
  run: MeasuredRun,
  other?: MeasuredRun,
): number {
  const { result } = run;
  const error = resolvedError(run) ?? NaN;
  if (kind === 'relative-error') return error / slowSizes(result)[result.series.times.length - 1];
  if (kind === 'growth') return Number.isNaN(error) ? NaN : growthOf(run);
  if (!other) return NaN;
  if (kind === 'cost-ratio') return result.cost.microSolves / other.result.cost.microSolves;
  const distance = Math.hypot(...result.slow.map((name) => result.final[name] - other.result.final[name]));
  return (kind === 'distance' ? distance : error) / (resolvedError(other) ?? NaN);
}

function growthOf({ result, error }: MeasuredRun): number {
  const { tStart, tEnd, series } = result;
  const sizes = slowSizes(result);
  const points = Array.from(
    error?.overTime ?? [],
    (distance, i) => [series.times[i] - tStart, distance / sizes[i]] as const,
  ).filter(([elapsed]) => elapsed >= SETTLED_SHARE * (tEnd - tStart));
  return points.length < MIN_SAMPLES ? NaN : (fitPowerLaw(points)?.slope ?? NaN);
}

/** The ℓ² norm of the run's own slow variables at each sample. */
function slowSizes({ series }: RunResult): Float64Array {
  const slow = series.columns.filter(({ role }) => role === 'slow');
  return series.times.map((_, i) => slow.reduce((norm, { values }) => Math.hypot(norm, values[i]), 0));
}
