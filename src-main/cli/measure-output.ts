/** The measures of an experiment's runs, for a reader. */
import {
  errorOfMeasure,
  formatMeasure,
  formatMeasureError,
  measureNamesOf,
  measureOf,
} from '../../src-worker/analysis/scan.js';
import { formatPoint, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import { formatCount, NO_VALUE } from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import type { RunRecord } from '../runs/types.js';
import { alignColumns, runTable, schemeName, type TextColumn } from './run-table.js';

const withScheme = (record: RunRecord): RunRecord & { scheme: string } => ({
  ...record,
  scheme: record.spec.scheme,
});

/** A row for each run. */
export function measureLines(records: RunRecord[], axes: SweepAxis[]): string[] {
  const names = measureNamesOf(records[0]?.spec.problem ?? {});
  const hasErrors = records.some(({ error }) => error);
  const columns = names.flatMap((name): TextColumn<RunRecord>[] => [
    [name, (run) => formatMeasure(measureOf(run, name))],
    ...(hasErrors
      ? [['error', (run) => formatMeasureError(errorOfMeasure(run, name))] as TextColumn<RunRecord>]
      : []),
  ]);
  return names.length > 0
    ? runTable(
        'measures',
        records.map(withScheme).sort((a, b) => a.choice - b.choice),
        axes,
        columns,
      )
    : [];
}

/** A row for each scheme and measure, in place of more rows than anyone reads. */
export function scanSummaryLines(records: RunRecord[]): string[] {
  const rows = groupBy(records, ({ choice }) => choice).flatMap((runs) =>
    measureNamesOf(runs[0].spec.problem).map((name) => {
      const best = (score: (run: RunRecord) => number): RunRecord | undefined =>
        runs.reduce<RunRecord | undefined>(
          (kept, run) => (score(run) >= -Infinity && !(kept && score(kept) >= score(run)) ? run : kept),
          undefined,
        );
      const extremes = [-1, 1].flatMap((sign) => {
        const run = best((own) => sign * measureOf(own, name));
        return run ? [formatMeasure(measureOf(run, name)), formatPoint(run.point)] : [NO_VALUE, ''];
      });
      const worst = best((run) => errorOfMeasure(run, name)?.error ?? NaN);
      const known = runs.filter((run) => !Number.isNaN(measureOf(run, name))).length;
      return [
        schemeName(withScheme(runs[0])),
        name,
        `${formatCount(known)} of ${formatCount(runs.length)}`,
        ...extremes,
        formatMeasureError(worst && errorOfMeasure(worst, name)),
      ];
    }),
  );
  const head = ['scheme', 'measure', 'values', 'least', 'at', 'greatest', 'at', 'largest error'];
  const isText = (column: number): boolean => column < 2 || head[column] === 'at';
  return [
    ...alignColumns([head, ...rows], (column) => (isText(column) ? 'left' : 'right')),
    '--csv and --json give every run.',
  ];
}
