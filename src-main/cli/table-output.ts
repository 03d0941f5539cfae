import {
  formatCount,
  formatDiagnostic,
  formatError,
  formatNumber,
  formatSeconds,
  NO_VALUE,
} from '../../src-worker/analysis/format.js';
import type { RunResult } from '../../src-worker/run/types.js';
import { isEmptyResult } from '../runs/empty-result.js';
import type { JobOutcome, RunRecord } from '../runs/types.js';
import { alignColumns } from './align-columns.js';
import { referenceNotes } from './reference-notes.js';

const MAX_PARAMETERS_SHOWN = 8;
const MAX_VARIABLES_SHOWN = 5;
const FINAL_DIGITS = 9;

const COLUMNS: [heading: string, cell: (record: RunRecord) => string][] = [
  ['scheme', ({ spec }) => spec.scheme],
  [
    'status',
    ({ result }) => (result.status === 'ok' && result.warnings.length > 0 ? 'warning' : result.status),
  ],
  ['error', ({ error }) => formatError(error)],
  ['time', ({ result }) => (isEmptyResult(result) ? NO_VALUE : formatSeconds(result.cost.seconds))],
  ['Δt', ({ result }) => (result.settings.dt === undefined ? NO_VALUE : formatNumber(result.settings.dt, 3))],
  ['steps', ({ result }) => formatCount(result.cost.steps)],
  ['micro-solves', ({ result }) => formatCount(result.cost.microSolves)],
  ['f evals', ({ result }) => formatCount(result.cost.fEvals)],
  ['g evals', ({ result }) => formatCount(result.cost.gEvals)],
];

/** What `run` prints for a reader: the problem, the comparison, the end states, then failures and warnings. */
export function tableOutput(title: string, outcome: JobOutcome): string {
  const { records } = outcome;
  const sections = [heading(title, records), comparison(records), finalStates(records), notes(outcome)];
  return `${sections.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n')}\n`;
}

function heading(title: string, records: RunRecord[]): string[] {
  const result = records.find((record) => !isEmptyResult(record.result))?.result;
  if (!result) return [title];
  const span = `${title}, t from ${formatNumber(result.tStart)} to ${formatNumber(result.tEnd)}`;
  const values = Object.entries(result.parameters).map(([name, value]) => `${name} = ${formatNumber(value)}`);
  if (values.length > MAX_PARAMETERS_SHOWN) values.splice(MAX_PARAMETERS_SHOWN, Infinity, '…');
  return values.length > 0 ? [span, values.join(', ')] : [span];
}

function comparison(records: RunRecord[]): string[] {
  const rows = records.map((record) => COLUMNS.map(([, cell]) => cell(record)));
  return alignColumns([COLUMNS.map(([name]) => name), ...rows], (column) => (column < 2 ? 'left' : 'right'));
}

function finalStates(records: RunRecord[]): string[] {
  const finished = records.map(({ result }) => result).filter(({ status }) => status === 'ok');
  if (finished.length === 0) return [];
  const names = Object.keys(finished[0].final);
  const shown = names.slice(0, MAX_VARIABLES_SHOWN);
  const row = ({ scheme, final }: RunResult): string[] => [
    scheme,
    ...shown.map((name) => formatNumber(final[name], FINAL_DIGITS)),
  ];
  const lines = alignColumns([['at the end', ...shown], ...finished.map(row)], (column) =>
    column === 0 ? 'left' : 'right',
  );
  const hidden = names.length - shown.length;
  return hidden > 0 ? [...lines, `and ${formatCount(hidden)} more, which --json and --csv give`] : lines;
}

function notes({ records, references }: JobOutcome): string[] {
  // Schemes often share a warning, which is then said once.
  const schemesByNote = new Map<string, string[]>();
  for (const { spec, result } of records) {
    const own = result.warnings.map((warning) => `warning: ${formatDiagnostic(warning)}`);
    if (result.failure) own.unshift(`failed: ${formatDiagnostic(result.failure)}`);
    for (const note of own) schemesByNote.set(note, [...(schemesByNote.get(note) ?? []), spec.scheme]);
  }
  const lines = [...schemesByNote].map(([note, schemes]) => `${schemes.join(', ')} ${note}`);
  return [...lines, ...references.flatMap(referenceNotes)];
}
