/** The tables of an experiment, for the report and for LaTeX alike. */
import type { Judgement } from '../analysis/claim-types.js';
import { ERROR_MEASURES, errorIn } from '../analysis/error-measure.js';
import { formatCount, formatError, formatNumber, formatRunTime, NO_VALUE } from '../analysis/format.js';
import { groupBy, type MeasuredRun, type RunPlace } from '../analysis/measured-run.js';
import { formatSlope, type OrderFit } from '../analysis/orders.js';
import { formatSwept, valueAt } from '../analysis/sweep.js';
import type { Table } from './types.js';

type Column<Row> = [title: string, cell: (row: Row) => string, isNumeric?: boolean];

function tableOf<Row>(rows: Row[], columns: Column<Row>[]): Table {
  return {
    columns: columns.map(([title, , isNumeric = true]) => ({ title, isNumeric })),
    rows: rows.map((row) => columns.map(([, cell]) => cell(row))),
  };
}

export function sweptNames(places: RunPlace[]): string[] {
  return [...new Set(places.flatMap(({ point }) => Object.keys(point)))];
}

export function statusOf({ result }: MeasuredRun): string {
  return result.status === 'ok' && result.warnings.length > 0 ? 'warning' : result.status;
}

function placeColumns(places: RunPlace[]): Column<RunPlace>[] {
  const swept = sweptNames(places).map((name): Column<RunPlace> => [
    name,
    ({ point }) => formatSwept(valueAt(point, name) ?? NO_VALUE),
  ]);
  return [['Scheme', ({ label }) => label, false], ...swept];
}

const MEASURES: Column<MeasuredRun>[] = [
  [ERROR_MEASURES.error.title, ({ error }) => formatError(errorIn(error, 'error'))],
  [ERROR_MEASURES.maxError.title, ({ error }) => formatError(errorIn(error, 'maxError'))],
  ['Time', ({ result }) => formatRunTime(result)],
  ['Micro-solves', ({ result }) => formatCount(result.cost.microSolves)],
  ['Δt', ({ result }) => formatNumber(result.settings.dt ?? NaN, 3)],
  ['Steps', ({ result }) => formatCount(result.cost.steps)],
  ['Evaluations', ({ result }) => formatCount(result.cost.fEvals + result.cost.gEvals)],
];

/** A run that stopped early shows no cost, which would pass for that of a whole solve. */
export function comparisonTable(runs: MeasuredRun[]): Table {
  const measures = MEASURES.map(([title, cell]): Column<MeasuredRun> => [
    title,
    (run) => (run.result.status === 'ok' ? cell(run) : NO_VALUE),
  ]);
  if (runs.some((run) => statusOf(run) !== 'ok')) measures.push(['Status', statusOf, false]);
  return tableOf(
    runs.toSorted((a, b) => a.choice - b.choice),
    [...placeColumns(runs), ...measures],
  );
}

export function orderTable(fits: OrderFit[]): Table {
  return tableOf(fits, [
    ...placeColumns(fits),
    ['Observed', ({ observed }) => formatSlope(observed)],
    ['Theory', ({ predicted }) => formatNumber(predicted?.order ?? NaN)],
    ['Points fitted', ({ points }) => `${points.filter(({ fitted }) => fitted).length} of ${points.length}`],
  ]);
}

export function claimTable(judgements: Judgement[]): Table {
  return tableOf(judgements, [
    ['Claim', ({ claim }) => claim, false],
    ['Accepted', ({ expected }) => expected],
    ['Measured', ({ measured }) => measured, false],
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
      ['Scheme', ([{ label }]) => label, false],
      ['Settings used', settingsOf, false],
    ],
  );
}

const MOST_VALUES_LISTED = 6;

/** `a = 1; eps = 0.04, 0.02`: each name, with the values that it takes. */
export function describeValues(sets: object[]): string {
  const show = (value: unknown): string =>
    Array.isArray(value) ? `[${value.join(', ')}]` : formatSwept(value as number | string);
  const entries = sets.flatMap((set) => Object.entries(set)).filter(([, value]) => value !== undefined);
  return groupBy(entries, ([name]) => name)
    .map((same) => {
      const values = [...new Set(same.map(([, value]) => show(value)))];
      if (values.length > MOST_VALUES_LISTED) values.splice(2, values.length - 3, '…');
      return `${same[0][0]}\u00a0=\u00a0${values.join(', ')}`;
    })
    .join('; ');
}
