/** A scheme's curve of work against precision, and its cost at a given error. */
import { formatNumber } from '../base/format.js';
import type { Cost, RunResult, RunSpec } from '../base/types.js';
import { settingNames } from '../run/schemes.js';
import { spentOn, type CostMeasure } from './cost.js';
import { formatError, type ErrorMeasure, type ErrorValue } from './error-measure.js';

/** One finished solve, at one value of the varied setting. */
export interface WorkPoint {
  value: number;
  cost: Cost;
  noisyTime?: boolean;
  errors: Partial<Record<ErrorMeasure, ErrorValue>>;
}

export interface WorkCurve {
  setting: 'tol' | 'dt';
  /** From the loosest value to the tightest. */
  points: WorkPoint[];
  /** Why it goes no tighter. */
  end: 'floor' | 'work-limit' | 'failed';
}

/** How a curve is stored: with the summary of the run that it began from, and no samples. */
export interface WorkCurveResult extends RunResult {
  curve?: WorkCurve;
}

/** What a scheme needs for an error, or how near it came. */
export type TargetCost =
  | {
      status: 'reached';
      /** NaN in a measure that the scheme lacks. */
      cost: number;
      /** The loosest solve that reaches the target. */
      point: WorkPoint;
      /** No looser solve gave a result that misses the target, so there was nothing to interpolate. */
      isUpperBound: boolean;
    }
  | { status: WorkCurve['end'] | 'below-reference'; best?: ErrorValue };

/** An error this many times smaller than that of a tighter solve comes from errors that cancel. */
const LUCKY_FACTOR = 2;
/** Errors cancel near one value of the setting, which may lie between two solves. */
const CONFIRMING_SOLVES = 2;

export function variedSetting({ scheme, settings }: RunSpec): WorkCurve['setting'] {
  return settingNames(scheme, settings).includes('tol') ? 'tol' : 'dt';
}

export const boundOf = ({ value, uncertainty }: ErrorValue): number => Math.max(value, uncertainty);

/**
 * The points with the error that each can be relied on for: the largest of its own and those of the next solves.
 * Lucky ones are left out, and the tightest, which nothing confirms, counts for no better than the one before it.
 */
function reliablePoints({ points }: WorkCurve, measure: ErrorMeasure): [WorkPoint, ErrorValue][] {
  const measured = points.flatMap((point) => {
    const error = point.errors[measure];
    return error ? [{ point, error }] : [];
  });
  return measured.flatMap(({ point, error }, i): [WorkPoint, ErrorValue][] => {
    const isUnconfirmed = i > 0 && i === measured.length - 1 && !error.belowReference;
    const witnesses = measured.slice(isUnconfirmed ? i - 1 : i, i + 1 + CONFIRMING_SOLVES);
    const [worst] = witnesses.map(({ error }) => error).sort((a, b) => boundOf(b) - boundOf(a));
    return !isUnconfirmed && LUCKY_FACTOR * boundOf(error) < boundOf(worst) ? [] : [[point, worst]];
  });
}

/** Interpolates, on logarithmic axes, between the last solve that misses the target and the first that reaches it. */
export function costAtTarget(
  curve: WorkCurve,
  target: number,
  costMeasure: CostMeasure,
  errorMeasure: ErrorMeasure,
): TargetCost {
  const points = reliablePoints(curve, errorMeasure);
  const first = points.findIndex(([, error]) => boundOf(error) <= target);
  if (first < 0) {
    const best = points
      .map(([, error]) => error)
      .sort((a, b) => boundOf(a) - boundOf(b))
      .at(0);
    return { status: !best ? 'failed' : best.belowReference ? 'below-reference' : curve.end, best };
  }
  const costs = points.map(([{ cost }]) => spentOn(cost, costMeasure));
  const [point, error] = points[first];
  // A tighter solve can be the cheaper one, where an adaptive scheme rejects fewer steps or changes its method.
  const known = costs.filter((spent, i) => spent > 0 && boundOf(points[i][1]) <= target);
  let cost = known.length > 0 ? Math.min(...known) : NaN;
  if (costs[first - 1] < costs[first]) {
    const missed = boundOf(points[first - 1][1]);
    const share = Math.log(missed / target) / Math.log(missed / boundOf(error));
    cost = Math.min(cost, costs[first - 1] * (costs[first] / costs[first - 1]) ** share);
  }
  return { status: 'reached', cost, point, isUpperBound: first === 0 };
}

/** `tol 1e-7`, or why the target was missed. */
export function describeTargetCost(found: TargetCost, { setting }: WorkCurve): string {
  if (found.status === 'reached')
    return `${setting === 'dt' ? 'Δt' : setting} ${formatNumber(found.point.value, 3)}`;
  if (!found.best) return 'every solve failed';
  const best = formatError(found.best);
  return {
    floor: `floor at ${best}`,
    'work-limit': `work limit at ${best}`,
    failed: `fails beyond ${best}`,
    'below-reference': `${best}, the reference’s limit`,
  }[found.status];
}
