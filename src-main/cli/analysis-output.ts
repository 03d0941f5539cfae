import { describeTarget, TARGET_COLUMNS, targetRows } from '../../src-worker/analysis/at-target.js';
import type { ErrorMeasure } from '../../src-worker/analysis/error-measure.js';
import { costRatios, formatRatio } from '../../src-worker/analysis/cost-ratios.js';
import { formatNumber, formatDiagnostic } from '../../src-worker/base/format.js';
import { fitBothOrders, formatSlope } from '../../src-worker/analysis/orders.js';
import type { SweepAxis } from '../../src-worker/analysis/sweep.js';
import type { RunRecord, ReferenceRecord } from '../runs/types.js';
import { runTable } from './run-table.js';

/** The orders along one of the axes; nothing if no error was measured. */
export function orderLines(records: RunRecord[], axis: SweepAxis, axes: SweepAxis[]): string[] {
  const fits = fitBothOrders(records, axis).filter(({ points }) => points.length > 1);
  if (fits.length === 0) return [];
  const table = runTable(
    `order in ${axis.name}`,
    fits,
    axes.filter((other) => other !== axis),
    [
      ['observed', ({ observed }) => formatSlope(observed)],
      ['theory', ({ predicted }) => formatNumber(predicted?.order ?? NaN)],
      [
        'points above the floor',
        ({ points }) => `${points.filter(({ fitted }) => fitted).length} of ${points.length}`,
      ],
      ['of max error', ({ ofMaxError }) => formatSlope(ofMaxError)],
    ],
  );
  return [...table, ...new Set(fits.flatMap(({ predicted }) => predicted?.condition ?? []))];
}

export function targetLines(records: RunRecord[], axes: SweepAxis[], rankBy: ErrorMeasure): string[] {
  const rows = targetRows(records, rankBy).map((row) => ({ ...row, scheme: row.spec.scheme }));
  if (rows.length === 0) return [];
  return runTable(
    `at ${describeTarget(rows[0])}`,
    rows,
    axes,
    TARGET_COLUMNS.map(([title, cell]) => [title.toLowerCase(), cell]),
  );
}

export function costRatioLines(records: RunRecord[], axes: SweepAxis[]): string[] {
  const ratios = costRatios(records).sort((a, b) => a.choice - b.choice);
  if (ratios.length === 0) return [];
  return runTable('cost over hmmK', ratios, axes, [
    ['micro-solves', ({ microSolves }) => formatRatio(microSolves)],
    ['time', ({ seconds }) => formatRatio(seconds)],
    ["paper's formula", ({ predicted }) => formatRatio(predicted)],
  ]);
}

/** What a reader of the errors must know about their reference: that it failed, or doubts its accuracy. */
export function referenceNotes({ result }: ReferenceRecord): string[] {
  if (result.failure) {
    return [`No error was measured, because the reference failed. ${formatDiagnostic(result.failure)}`];
  }
  return result.warnings
    .filter(({ kind }) => kind === 'accuracy')
    .map((warning) => `The reference is in doubt. ${formatDiagnostic(warning)}`);
}
