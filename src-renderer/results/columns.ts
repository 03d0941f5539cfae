import type { RunRecord } from '../../src-main/runs/types.js';
import { costOf, errorBound } from '../../src-worker/analysis/cost.js';
import {
  formatCount,
  formatError,
  formatNumber,
  formatSeconds,
  NO_VALUE,
} from '../../src-worker/analysis/format.js';
import { costMeasure } from './cost-measure.js';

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
function formatErrorRatio(ratio: number, record: RunRecord, baseline?: RunRecord): string {
  const [isBound, isBaselineBound] = [record, baseline].map((run) => run?.error?.belowReference);
  if (!Number.isFinite(ratio) || (isBound && isBaselineBound)) return NO_VALUE;
  return (isBound ? '< ' : isBaselineBound ? '> ' : '') + formatMultiple(ratio);
}

/** What is measured of a finished run. */
export const MEASURES: TableColumn[] = [
  {
    title: 'Error',
    meaning:
      'The ℓ² distance of the slow variables from the reference at the end time. “<” marks an error under the reference’s own.',
    value: errorBound,
    text: (_, { error }) => formatError(error),
  },
  {
    title: 'Time',
    meaning: 'The whole solve, without compiling or the reference.',
    value: (record) => costOf(record, 'seconds'),
    text: formatSeconds,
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

export const RATIOS: TableColumn[] = [
  {
    title: 'Error ratio',
    meaning: 'The error as a multiple of the baseline’s.',
    value: (record, baseline) => (baseline ? errorBound(record) / errorBound(baseline) : NaN),
    text: formatErrorRatio,
  },
  {
    title: 'Cost ratio',
    meaning: 'The cost, in the chosen measure, as a multiple of the baseline’s.',
    value: (record, baseline) =>
      baseline ? costOf(record, costMeasure.value) / costOf(baseline, costMeasure.value) : NaN,
    text: formatMultiple,
  },
];
