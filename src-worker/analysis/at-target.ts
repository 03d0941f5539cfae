/** Schemes compared at one error: the rows of a table, and the verdict on them. */
import { formatCount, formatNumber, formatSeconds, NO_VALUE } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import { InputError } from '../base/input-error.js';
import { formatCost, TIMING_NOISE, type CostMeasure } from './cost.js';
import { availableMeasure, ERROR_MEASURES, type ErrorMeasure } from './error-measure.js';
import { peerGroups, type MeasuredRun } from './measured-run.js';
import { costAtTarget, describeTargetCost, type TargetCost, type WorkCurve } from './work-curve.js';

export interface TargetRow extends MeasuredRun {
  target: number;
  curve: WorkCurve;
  /** The error in which the target is meant. */
  measure: ErrorMeasure;
}

export const TARGET_RULE =
  'Each scheme’s tolerance or step is varied, and its cost is interpolated between two solves. A solve counts only if the next two confirm its error. “≤” marks a scheme whose loosest solve is accurate enough.';

export function checkTarget(target: number): number {
  if (target > 0 && Number.isFinite(target)) return target;
  throw new InputError('The target error must be a positive number, such as 1e-7.');
}

/** The runs that have a target and a curve, scheme by scheme. */
export function targetRows(runs: MeasuredRun[], rankBy: ErrorMeasure): TargetRow[] {
  const measure = availableMeasure(runs, rankBy);
  return runs
    .flatMap(({ target, curve, ...run }) => (target && curve ? { ...run, target, curve, measure } : []))
    .sort((a, b) => a.choice - b.choice);
}

export const targetCostOf = ({ curve, target, measure }: TargetRow, cost: CostMeasure): TargetCost =>
  costAtTarget(curve, target, cost, measure);

/** NaN for a scheme that misses the target. */
export function spentAtTarget(row: TargetRow, cost: CostMeasure): number {
  const found = targetCostOf(row, cost);
  return found.status === 'reached' ? found.cost : NaN;
}

export function isNoisyAtTarget(row: TargetRow): boolean {
  const found = targetCostOf(row, 'seconds');
  return found.status === 'reached' && !!found.point.noisyTime;
}

/** `a max error of 1e-7`. */
export function describeTarget({ target, measure }: TargetRow): string {
  const title = ERROR_MEASURES[measure].title.toLowerCase();
  return `${/^[aeiou]/.test(title) ? 'an' : 'a'} ${title} of ${formatNumber(target)}`;
}

function costCell(row: TargetRow, cost: CostMeasure): string {
  const found = targetCostOf(row, cost);
  if (found.status !== 'reached' || Number.isNaN(found.cost)) return NO_VALUE;
  const marks = (found.isUpperBound ? '≤ ' : '') + (cost === 'seconds' && isNoisyAtTarget(row) ? '~' : '');
  return marks + (cost === 'seconds' ? formatSeconds(found.cost) : formatCount(found.cost));
}

/** For the terminal, the window and the exports alike. */
export const TARGET_COLUMNS: [title: string, cell: (row: TargetRow) => string][] = [
  ['Time', (row) => costCell(row, 'seconds')],
  ['Micro-solves', (row) => costCell(row, 'microSolves')],
  ['Evaluations', (row) => costCell(row, 'evaluations')],
  ['Setting or limit', (row) => describeTargetCost(targetCostOf(row, 'seconds'), row.curve)],
];

const listOf = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

/** The chief finding comes first. Nothing without a target. */
export function targetSentences(runs: MeasuredRun[], wanted: CostMeasure, rankBy: ErrorMeasure): string[] {
  const rows = targetRows(runs, rankBy);
  if (rows.length === 0) return [];
  const goal = describeTarget(rows[0]);
  const reaching = rows.filter((row) => targetCostOf(row, wanted).status === 'reached');
  // Solvers of the full system make no micro-solves, and must not escape the comparison by that.
  const cost = reaching.some((row) => Number.isNaN(spentAtTarget(row, wanted))) ? 'evaluations' : wanted;
  const spent = (row: TargetRow): number => spentAtTarget(row, cost);
  const points = peerGroups(rows);
  const rankings = points.map((peers) =>
    peers.filter((row) => reaching.includes(row)).sort((a, b) => spent(a) - spent(b)),
  );
  const leaders = rankings.map((ranked) =>
    ranked.filter((row) => spent(row) <= (cost === 'seconds' ? TIMING_NOISE : 1) * spent(ranked[0])),
  );
  const missing = rows.filter((row) => !reaching.includes(row));
  const none = `No scheme is seen to reach ${goal}.`;

  if (points.length > 1) {
    const counts = (some: TargetRow[]): string =>
      listOf(
        groupBy(some, ({ choice }) => choice)
          .sort((a, b) => b.length - a.length)
          .map((own) => `${own[0].label} at ${own.length}`),
      ) + ` of ${points.length} points`;
    if (reaching.length === 0) return [none];
    return [
      `At ${goal}, the least cost is that of ${counts(leaders.flat())}.`,
      ...(missing.length > 0 ? [`It is not reached by ${counts(missing)}.`] : []),
    ];
  }

  const [[ranked], [tied]] = [rankings, leaders];
  const atMost = (row: TargetRow): string => {
    const found = targetCostOf(row, cost);
    return found.status === 'reached' && found.isUpperBound ? 'at most ' : '';
  };
  const others = ranked
    .slice(tied.length)
    .map((row) => `${atMost(row)}${formatNumber(spent(row) / spent(ranked[0]), 2)} for ${row.label}`);
  const misses = missing.map(
    (row) => `${row.label} (${describeTargetCost(targetCostOf(row, cost), row.curve)})`,
  );
  const names = listOf(tied.map(({ label }) => label));
  const price = ranked.length > 0 ? atMost(ranked[0]) + formatCost(spent(ranked[0]), cost) : '';
  const finding =
    ranked.length === 1
      ? `${names} takes ${price}`
      : tied.length > 1
        ? `${names} are the cheapest, too close to rank (${price})`
        : `${names} is the cheapest (${price})`;
  return [
    ranked.length > 0 ? `At ${goal}, ${finding}.` : none,
    ...(others.length > 0 ? [`As a multiple of that, the cost is ${listOf(others)}.`] : []),
    ...(misses.length > 0 ? [`It is not reached by ${listOf(misses)}.`] : []),
  ];
}
