/** The tables of an experiment, for the report and for LaTeX alike. */
import { TARGET_COLUMNS, type TargetRow } from '../analysis/at-target.js';
import type { Judgement } from '../analysis/claim-types.js';
import { costOf } from '../analysis/cost.js';
import { ERROR_MEASURES, errorIn, formatError } from '../analysis/error-measure.js';
import type { MeasuredRun, RunPlace } from '../analysis/measured-run.js';
import { formatSlope, type OrderFit } from '../analysis/orders.js';
import {
  errorOfMeasure,
  formatMeasure,
  formatMeasureError,
  measureNamesOf,
  measureOf,
} from '../analysis/scan.js';
import { readableLabel, settingName } from '../analysis/setting-names.js';
import { formatSwept, valueAt } from '../analysis/sweep.js';
import { abridged, formatCount, formatNumber, formatRunTime, NO_VALUE } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import type { Table } from './types.js';

type ExportColumn<Row> = [
  title: string,
  cell: (row: Row) => string,
  traits?: Partial<Table['columns'][number]>,
];

const TEXT = { isNumeric: false };

function tableOf<Row>(rows: Row[], columns: ExportColumn<Row>[]): Table {
  return {
    columns: columns.map(([title, , traits]) => ({ title, isNumeric: true, ...traits })),
    rows: rows.map((row) => columns.map(([, cell]) => cell(row))),
  };
}

export function sweptNames(places: RunPlace[]): string[] {
  return [...new Set(places.flatMap(({ point }) => Object.keys(point)))];
}

export function statusOf({ result }: MeasuredRun): string {
  return result.status === 'ok' && result.warnings.length > 0 ? 'warning' : result.status;
}

/** `runs` tell a swept parameter from a swept setting. */
function placeColumns(places: RunPlace[], runs: MeasuredRun[]): ExportColumn<RunPlace>[] {
  const swept = sweptNames(places).map((name): ExportColumn<RunPlace> => {
    const isParameter = runs.some(({ result }) => Object.hasOwn(result.parameters, name));
    return [
      isParameter ? name : settingName(name),
      ({ point }) => formatSwept(valueAt(point, name) ?? NO_VALUE),
      { isKey: true, isParameter },
    ];
  });
  return [['Scheme', ({ label }) => readableLabel(label), { ...TEXT, isKey: true }], ...swept];
}

const MEASURES: ExportColumn<MeasuredRun>[] = [
  [settingName('dt'), ({ result }) => formatNumber(result.settings.dt ?? NaN, 3)],
  [ERROR_MEASURES.error.title, ({ error }) => formatError(errorIn(error, 'error'))],
  [ERROR_MEASURES.maxError.title, ({ error }) => formatError(errorIn(error, 'maxError'))],
  ['Time', ({ result }) => formatRunTime(result)],
  ['Steps', ({ result }) => formatCount(result.cost.steps)],
  ['Micro-solves', (run) => formatCount(costOf(run, 'microSolves'))],
  ['Evaluations', (run) => formatCount(costOf(run, 'evaluations'))],
];

/** A run that stopped early shows no cost, which would pass for that of a whole solve. Empty columns are left out. */
export function comparisonTable(runs: MeasuredRun[]): Table {
  const places = placeColumns(runs, runs);
  const measures = MEASURES.map(([title, cell]): ExportColumn<MeasuredRun> => [
    title,
    (run) => (run.result.status === 'ok' ? cell(run) : NO_VALUE),
  ]).filter(
    ([title, cell]) =>
      places.every(([swept]) => swept !== title) && runs.some((run) => cell(run) !== NO_VALUE),
  );
  if (runs.some((run) => statusOf(run) !== 'ok')) measures.push(['Status', statusOf, TEXT]);
  return tableOf(
    runs.toSorted((a, b) => a.choice - b.choice),
    [...places, ...measures],
  );
}

/** The modeller's own measures, each with its error if there is a reference. */
export function measureTable(runs: MeasuredRun[]): Table {
  const hasErrors = runs.some(({ error }) => error);
  const columns = measureNamesOf(runs.at(0)?.spec.problem ?? {}).flatMap((name) => {
    const both: ExportColumn<MeasuredRun>[] = [
      [name, (run) => formatMeasure(measureOf(run, name))],
      [`Error of ${name}`, (run) => formatMeasureError(errorOfMeasure(run, name))],
    ];
    return hasErrors ? both : both.slice(0, 1);
  });
  return tableOf(
    runs.toSorted((a, b) => a.choice - b.choice),
    [...placeColumns(runs, runs), ...columns],
  );
}

export function targetTable(rows: TargetRow[]): Table {
  return tableOf(rows, [...placeColumns(rows, rows), ...TARGET_COLUMNS]);
}

export function orderTable(fits: OrderFit[], runs: MeasuredRun[]): Table {
  return tableOf(fits, [
    ...placeColumns(fits, runs),
    ['Observed', ({ observed }) => formatSlope(observed)],
    ['Theory', ({ predicted }) => formatNumber(predicted?.order ?? NaN)],
    ['Points fitted', ({ points }) => `${points.filter(({ fitted }) => fitted).length} of ${points.length}`],
  ]);
}

export function claimTable(judgements: Judgement[]): Table {
  return tableOf(judgements, [
    ['Claim', ({ claim }) => claim, TEXT],
    ['Accepted', ({ expected }) => expected],
    ['Measured', ({ measured }) => measured, TEXT],
    ['Verdict', ({ verdict }) => verdict],
  ]);
}

/** What each scheme used, defaults included. */
export function settingsTable(runs: MeasuredRun[]): Table {
  const settingsOf = (own: MeasuredRun[]): string =>
    describeValues(own.map(({ result }) => result.settings)) || NO_VALUE;
  return tableOf(
    groupBy(runs, ({ choice }) => choice),
    [
      ['Scheme', ([{ label }]) => readableLabel(label), TEXT],
      ['Settings used', settingsOf, TEXT],
    ],
  );
}

/** `a = 1; eps = 0.04, 0.02`: each name, with the values that it takes. */
export function describeValues(sets: object[]): string {
  const show = (value: unknown): string =>
    Array.isArray(value) ? `[${value.join(', ')}]` : formatSwept(value as number | string);
  const entries = sets.flatMap((set) => Object.entries(set)).filter(([, value]) => value !== undefined);
  return groupBy(entries, ([name]) => name)
    .map((same) => {
      const values = [...new Set(same.map(([, value]) => show(value)))];
      return `${same[0][0]}\u00a0=\u00a0${abridged(values)}`;
    })
    .join('; ');
}
