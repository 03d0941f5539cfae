/** Residuals, and values at chosen times, for a reader. Tables that are too long to read are left to the files. */
import { formatMeasure } from '../../src-worker/analysis/scan.js';
import type { SweepAxis } from '../../src-worker/analysis/sweep.js';
import { formatCount, formatNumber } from '../../src-worker/base/format.js';
import type { RunRecord } from '../runs/types.js';
import { alignColumns, runTable, schemeName, type TextColumn } from './run-table.js';

const [MAX_ROWS, MAX_COLUMNS] = [60, 8];

const withScheme = (run: RunRecord): RunRecord & { scheme: string } => ({ ...run, scheme: run.spec.scheme });

/** A row for each observation, and a column for each scheme. */
export function residualLines(records: RunRecord[], axes: SweepAxis[]): string[] {
  const { observations } = records.at(0)?.spec.problem ?? {};
  if (!observations || axes.length > 0 || !records.some(({ result }) => result.residuals)) return [];
  const { times, values } = observations;
  const order = times.map((_, row) => row).sort((a, b) => times[a] - times[b]);
  const rows = Object.entries(values).flatMap(([name, column]) =>
    order
      .filter((row) => column[row] !== null)
      .map((row) => [
        name,
        ...[times[row], column[row] as number].map((value) => formatNumber(value)),
        ...records.map(({ result }) => formatMeasure(result.residuals?.[name][row] ?? NaN)),
      ]),
  );
  if (rows.length > MAX_ROWS) return [`--json gives the ${formatCount(rows.length)} residuals.`];
  const head = ['residuals', 't', 'observed', ...records.map((run) => schemeName(withScheme(run)))];
  return [
    ...alignColumns([head, ...rows], (column) => (column === 0 ? 'left' : 'right')),
    'A residual is the observed value less the computed one, and rms is their root mean square.',
  ];
}

/** A row for each run and time. */
export function chosenTimeLines(records: RunRecord[], axes: SweepAxis[]): string[] {
  if (!records.at(0)?.spec.problem.times) return [];
  const count = records.reduce((sum, { result }) => sum + result.series.times.length, 0);
  if (count === 0) return [];
  if (count > MAX_ROWS) return ['--csv and --json give the values at the chosen times.'];
  const rows = records.flatMap((run) =>
    Array.from(run.result.series.times, (_, at) => ({ ...withScheme(run), at })),
  );
  const { columns } = rows[0].result.series;
  const shown = columns
    .slice(0, MAX_COLUMNS)
    .map(({ name }, index): TextColumn<(typeof rows)[number]> => [
      name,
      ({ result, at }) => formatMeasure(result.series.columns[index].values[at]),
    ]);
  const lines = runTable('at chosen times', rows, axes, [
    ['t', ({ result, at }) => formatNumber(result.series.times[at])],
    ...shown,
  ]);
  const hidden = columns.length - shown.length;
  return hidden > 0 ? [...lines, `and ${formatCount(hidden)} more, which --json and --csv give`] : lines;
}
