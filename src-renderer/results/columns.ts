import type { RunRecord } from '../../src-main/runs/types.js';
import { costOf, errorBound } from '../../src-worker/analysis/cost.js';
import {
  ERROR_MEASURES,
  errorIn,
  type ErrorMeasure,
  formatError,
} from '../../src-worker/analysis/error-measure.js';
import { formatCount, formatNumber, formatRunTime, NO_VALUE } from '../../src-worker/base/format.js';
import type { MeasuresStore } from '../state/measures.js';

export interface TableColumn {
  title: string;
  meaning: string;
  /** What the column sorts by; NaN goes last. */
  value(record: RunRecord, baseline?: RunRecord): number;
  text(value: number, record: RunRecord, baseline?: RunRecord): string;
}

function formatMultiple(ratio: number): string {
  if (!Number.isFinite(ratio)) return NO_VALUE;
  if (ratio >= 0.1 && ratio < 10) return `${ratio.toFixed(2)}×`;
  return `${ratio >= 10 && ratio < 1e4 ? formatCount(ratio) : formatNumber(ratio, 2)}×`;
}

/** An error below the reference's own is only a bound, and so is a ratio with it. */
function formatErrorRatio(
  measure: ErrorMeasure,
  ratio: number,
  record: RunRecord,
  baseline?: RunRecord,
): string {
  const [isBound, isBaselineBound] = [record, baseline].map(
    (run) => errorIn(run?.error, measure)?.belowReference,
  );
  if (!Number.isFinite(ratio) || (isBound && isBaselineBound)) return NO_VALUE;
  return (isBound ? '< ' : isBaselineBound ? '> ' : '') + formatMultiple(ratio);
}

/** What is measured of a finished run. */
export const MEASURES: TableColumn[] = [
  ...(['maxError', 'error'] as const).map((measure): TableColumn => ({
    title: ERROR_MEASURES[measure].title,
    meaning: `${ERROR_MEASURES[measure].meaning} “<” marks an error under the reference’s own.`,
    value: (record) => errorBound(record, measure),
    text: (_, { error }) => formatError(errorIn(error, measure)),
  })),
  {
    title: 'Time',
    meaning: 'The whole solve, without compiling or the reference. “~” marks a time taken on a busy machine.',
    value: (record) => costOf(record, 'seconds'),
    text: (_, { result }) => formatRunTime(result),
  },
  {
    title: 'Micro-solves',
    meaning: 'Solves for the fast variables at fixed slow ones. Solvers of the full system make none.',
    value: (record) => costOf(record, 'microSolves'),
    text: formatCount,
  },
  {
    title: 'Δt',
    meaning: 'The macro step that the run used. Adaptive schemes have none.',
    value: ({ result }) => result.settings.dt ?? NaN,
    text: (dt) => formatNumber(dt, 3),
  },
  {
    title: 'Steps',
    meaning: 'Accepted steps, those of the initial layer included.',
    value: ({ result }) => result.cost.steps,
    text: formatCount,
  },
  {
    title: 'Evaluations',
    meaning: 'Evaluations of the slow and of the fast right-hand side.',
    value: (record) => costOf(record, 'evaluations'),
    text: formatCount,
  },
];

export const ratiosIn = ({ errorMeasure, costMeasure }: MeasuresStore): TableColumn[] => [
  {
    title: 'Error ratio',
    meaning: 'The error, in the chosen measure, as a multiple of the baseline’s.',
    value: (record, baseline) =>
      baseline ? errorBound(record, errorMeasure.value) / errorBound(baseline, errorMeasure.value) : NaN,
    text: (...cell) => formatErrorRatio(errorMeasure.value, ...cell),
  },
  {
    title: 'Cost ratio',
    meaning: 'The cost, in the chosen measure, as a multiple of the baseline’s.',
    value: (record, baseline) =>
      baseline ? costOf(record, costMeasure.value) / costOf(baseline, costMeasure.value) : NaN,
    text: formatMultiple,
  },
];
