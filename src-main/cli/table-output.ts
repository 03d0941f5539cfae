import { MAX_SCAN_ROWS, measureNamesOf } from '../../src-worker/analysis/scan.js';
import { pilotNote } from '../../src-worker/analysis/cost.js';
import {
  availableMeasure,
  errorIn,
  type ErrorMeasure,
  formatError,
} from '../../src-worker/analysis/error-measure.js';
import { remarkOn, withoutNumbers } from '../../src-worker/analysis/remarks.js';
import { withPoint, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import { verdictCautions, verdictSentences } from '../../src-worker/analysis/verdict.js';
import {
  formatCount,
  formatDiagnostic,
  formatNumber,
  formatRunTime,
  NO_VALUE,
} from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import { describeReductions } from '../../src-worker/reduce/describe-reduction.js';
import { storedOutputs } from '../../src-worker/run/stored.js';
import { isEmptyResult } from '../runs/empty-result.js';
import type { JobOutcome, RunRecord } from '../runs/types.js';
import { costRatioLines, orderLines, referenceNotes, targetLines } from './analysis-output.js';
import { measureLines, scanSummaryLines } from './measure-output.js';
import { chosenTimeLines, residualLines } from './point-output.js';
import { paragraphs, runTable, schemeName, type TextColumn } from './run-table.js';

const MAX_PARAMETERS_SHOWN = 8;
const [MAX_VARIABLES_SHOWN, MAX_STORED_SHOWN] = [5, 12];
/** A scheme with more different reports of its reduction has them summed up in one. */
const MAX_REDUCTION_NOTES = 10;
const FINAL_DIGITS = 9;
/** A larger scan is summed up, and a note that more runs than these share names only the first. */
const MAX_RUNS_NAMED = 12;

const COLUMNS: TextColumn<RunRecord>[] = [
  [
    'status',
    ({ result }) => (result.status === 'ok' && result.warnings.length > 0 ? 'warning' : result.status),
  ],
  ['error', ({ error }) => formatError(errorIn(error, 'error'))],
  ['max error', ({ error }) => formatError(errorIn(error, 'maxError'))],
  ['time', ({ result }) => (isEmptyResult(result) ? NO_VALUE : formatRunTime(result))],
  ['Δt', ({ result }) => (result.settings.dt === undefined ? NO_VALUE : formatNumber(result.settings.dt, 3))],
  ['steps', ({ result }) => formatCount(result.cost.steps)],
  ['micro-solves', ({ result }) => formatCount(result.cost.microSolves || NaN)],
  ['f evals', ({ result }) => formatCount(result.cost.fEvals)],
  ['g evals', ({ result }) => formatCount(result.cost.gEvals)],
];

/** What `run` prints for a reader: the problem, the comparison, its analysis, the end states, then warnings. */
export function tableOutput(
  title: string,
  outcome: JobOutcome,
  axes: SweepAxis[],
  rankBy: ErrorMeasure,
): string {
  const { records } = outcome;
  const isScan = axes.length > 0 && measureNamesOf(records.at(0)?.spec.problem ?? {}).length > 0;
  if (isScan && records.length > MAX_SCAN_ROWS)
    return paragraphs([heading(title, records), scanSummaryLines(records), notes(outcome)]);
  return paragraphs([
    heading(title, records),
    isScan && records.length > MAX_RUNS_NAMED ? [] : comparison(records, axes),
    measureLines(records, axes),
    residualLines(records, axes),
    targetLines(records, axes, rankBy),
    [...verdict(records, rankBy), pilotNote(records.map(({ result }) => result)) ?? []].flat(),
    ...(isScan
      ? []
      : [...axes.map((axis) => orderLines(records, axis, axes)), costRatioLines(records, axes)]),
    chosenTimeLines(records, axes),
    isScan ? [] : finalStates(records, axes),
    notes(outcome),
  ]);
}

/** The span and the parameters, as far as all runs share them. */
export function heading(title: string, records: RunRecord[]): string[] {
  const results = records.map(({ result }) => result).filter((result) => !isEmptyResult(result));
  if (results.length === 0) return [title];
  const [{ tStart, tEnd, parameters }] = results;
  const isOneSpan = results.every((result) => result.tStart === tStart && result.tEnd === tEnd);
  const span = isOneSpan
    ? `t from ${formatNumber(tStart)} to ${formatNumber(tEnd)}`
    : 'over a span that follows the sweep';
  const values = Object.entries(parameters)
    .filter(([name, value]) => results.every((result) => result.parameters[name] === value))
    .map(([name, value]) => `${name} = ${formatNumber(value)}`);
  if (values.length > MAX_PARAMETERS_SHOWN) values.splice(MAX_PARAMETERS_SHOWN, Infinity, '…');
  return [`${title}, ${span}`, ...(values.length > 0 ? [values.join(', ')] : [])];
}

export function comparison(records: RunRecord[], axes: SweepAxis[]): string[] {
  const byScheme = records
    .map((record) => ({ ...record, scheme: record.spec.scheme }))
    .sort((a, b) => a.choice - b.choice);
  return runTable('scheme', byScheme, axes, COLUMNS);
}

function verdict(records: RunRecord[], rankBy: ErrorMeasure): string[] {
  const named = records.map((run) => ({ ...run, label: schemeName({ ...run, scheme: run.spec.scheme }) }));
  const hasTarget = records.some(({ curve }) => curve);
  const sentences = records.length > 1 || hasTarget ? verdictSentences(named, 'seconds', rankBy) : [];
  const measure = availableMeasure(records, rankBy);
  if (!hasTarget && sentences.length > 0 && records.some(({ error }) => errorIn(error, measure)))
    sentences[0] = `By ${measure === 'error' ? 'the error at the end' : 'max error'}: ${sentences[0]}`;
  return [...sentences, ...verdictCautions(named, 'seconds', rankBy)];
}

function finalStates(records: RunRecord[], axes: SweepAxis[]): string[] {
  const finished = records
    .filter(({ result }) => result.status === 'ok')
    .map((record) => ({ ...record, scheme: record.spec.scheme }));
  if (finished.length === 0) return [];
  const { result, spec } = finished[0];
  const names = Object.keys(result.final);
  const { store = [] } = spec.problem;
  const wanted =
    store.length > 0
      ? storedOutputs(
          names.map((name) => ({ name })),
          store,
        ).map(({ name }) => name)
      : names;
  const columns = wanted
    .slice(0, store.length > 0 ? MAX_STORED_SHOWN : MAX_VARIABLES_SHOWN)
    .map((name): TextColumn<RunRecord> => [
      name,
      ({ result }) => formatNumber(result.final[name], FINAL_DIGITS),
    ]);
  const lines = runTable('at the end', finished, axes, columns);
  const hidden = names.length - columns.length;
  return hidden > 0 ? [...lines, `and ${formatCount(hidden)} more, which --json and --csv give`] : lines;
}

export function notes({ records, references }: JobOutcome): string[] {
  const summaries = new Map(
    groupBy(records, ({ choice }) => choice).map((runs) => {
      const reductions = runs.flatMap(({ result }) => (!result.failure && result.reduction) || []);
      const isLong =
        reductions.length > MAX_REDUCTION_NOTES &&
        new Set(runs.map(({ result }) => remarkOn(result))).size > 1;
      return [runs[0].choice, isLong ? describeReductions(reductions) : undefined];
    }),
  );
  const counts = new Map(
    groupBy(records, ({ choice }) => choice).map((runs) => [runs[0].choice, runs.length]),
  );
  const said = records.flatMap((record) => {
    const { warnings, failure } = record.result;
    const remark = remarkOn(record.result);
    const own = warnings.map((warning) => `warning: ${formatDiagnostic(warning)}`);
    if (failure) own.unshift(`failed: ${formatDiagnostic(failure)}`);
    else if (remark) own.push(summaries.get(record.choice) ?? remark);
    return own.map((note) => ({ ...record, note }));
  });
  // Runs often share a warning, which is then said once, with swept values only if they matter.
  const kindOf = records.length > MAX_SCAN_ROWS ? withoutNumbers : String;
  const lines = groupBy(said, ({ note }) => kindOf(note)).map((sharing) => {
    const names = groupBy(sharing, ({ choice }) => choice).flatMap((runs) => {
      const name = schemeName({ ...runs[0], scheme: runs[0].spec.scheme });
      return runs.length === counts.get(runs[0].choice) && runs.length > 1
        ? [name]
        : runs.map(({ point }) => withPoint(name, point));
    });
    if (names.length > MAX_RUNS_NAMED) names.splice(1, Infinity, `and ${formatCount(names.length - 1)} more`);
    const [{ note }] = sharing;
    const whose = sharing.some((other) => other.note !== note)
      ? ' (The figures are those of the first.)'
      : '';
    return `${names.join(names.some((name) => name.includes(',')) ? '; ' : ', ')} ${note}${whose}`;
  });
  return [...lines, ...new Set(references.flatMap(referenceNotes))];
}
