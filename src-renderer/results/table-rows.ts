import { axisLabel } from '../../src-worker/analysis/setting-names.js';
import type { RunRecord } from '../../src-main/runs/types.js';
import { NO_VALUE } from '../../src-worker/base/format.js';
import { peerGroups } from '../../src-worker/analysis/measured-run.js';
import { formatSwept, valueAt, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import type { MeasuresStore } from '../state/measures.js';
import { MEASURES, ratiosIn } from './columns.js';
import type { ShownRun } from '../state/results.js';

export interface ComparisonRow extends ShownRun {
  baseline?: RunRecord;
}

export interface RowColumn {
  title: string;
  meaning?: string;
  value(row: ComparisonRow): number;
  text(row: ComparisonRow): string;
  tone?(row: ComparisonRow): string;
}

/** A run has a baseline where just one run of that scheme stands at its point, and both are stale or neither. */
export function rowsOf(shown: ShownRun[], baselineChoice: number): ComparisonRow[] {
  const baselines = new Map<ShownRun, ShownRun | undefined>();
  for (const peers of peerGroups(shown.map((entry) => ({ ...entry.run, entry })))) {
    const found = peers.find(({ choice }) => choice === baselineChoice)?.entry;
    for (const { entry } of peers)
      baselines.set(entry, !baselines.has(entry) || baselines.get(entry) === found ? found : undefined);
  }
  return shown.map((entry) => {
    const baseline = baselines.get(entry);
    return { ...entry, baseline: baseline?.isStale === entry.isStale ? baseline.record : undefined };
  });
}

/** `rank` sorts the worst last. */
function stateOf(
  { record, isStale }: ComparisonRow,
  isRunning: boolean,
): { text: string; rank: number; tone?: string } {
  const result = record?.result;
  if (isStale) {
    const trouble = result?.status === 'failed' ? ', failed' : result?.warnings.length ? ', warned' : '';
    return { text: `Stale${trouble}`, rank: 2, tone: 'tone-warning' };
  }
  if (!result || result.status === 'cancelled')
    return { text: isRunning ? 'Pending…' : result ? 'Cancelled' : 'Not run', rank: 3 };
  if (result.status === 'failed') return { text: 'Failed', rank: 4, tone: 'tone-danger' };
  const count = result.warnings.length;
  if (count === 0) return { text: 'Done', rank: 0 };
  return { text: `${count} warning${count > 1 ? 's' : ''}`, rank: 1, tone: 'tone-warning' };
}

export function columnsOf(axes: SweepAxis[], isRunning: boolean, measures: MeasuresStore): RowColumn[] {
  const swept = axes.map(({ name, setting, values }): RowColumn => ({
    title: axisLabel({ name, setting }),
    value({ run }) {
      const value = valueAt(run.point, name) ?? NaN;
      return typeof value === 'number' ? value : values.indexOf(value);
    },
    text: ({ run }) => formatSwept(valueAt(run.point, name) ?? NO_VALUE),
  }));
  // Swept values take the room of the two columns that say least.
  const dropped = axes.length > 0 ? ['Δt', 'Steps'] : [];
  // The cost of part of a run would read as a cheap run.
  const measured = [...MEASURES, ...ratiosIn(measures)]
    .filter(({ title }) => !dropped.includes(title))
    .map(({ title, meaning, value, text }): RowColumn => ({
      title,
      meaning,
      value: ({ record, baseline }) => (record?.result.status === 'ok' ? value(record, baseline) : NaN),
      text: ({ record, baseline }) =>
        record?.result.status === 'ok' ? text(value(record, baseline), record, baseline) : NO_VALUE,
    }));
  const status: RowColumn = {
    title: 'Status',
    value: (row) => stateOf(row, isRunning).rank,
    text: (row) => stateOf(row, isRunning).text,
    tone: (row) => `state ${stateOf(row, isRunning).tone ?? 'hint'}`,
  };
  return [...swept, ...measured, status];
}

/** Rows without a value go last in either direction. */
export function sortedRows(rows: ComparisonRow[], column: RowColumn, direction: number): ComparisonRow[] {
  return rows
    .map((row) => ({ row, value: column.value(row) }))
    .sort((a, b) => Number(isNaN(a.value)) - Number(isNaN(b.value)) || direction * (a.value - b.value) || 0)
    .map(({ row }) => row);
}
