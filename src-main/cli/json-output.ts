import { formatDiagnostic } from '../../src-worker/analysis/format.js';
import { isEmptyResult } from '../runs/empty-result.js';
import type { JobOutcome, RunRecord } from '../runs/types.js';
import { referenceNotes } from './reference-notes.js';

/** The output of `--json`. Its field names are public. A number that is not finite prints as null. */
export function jsonOutput({ records, references }: JobOutcome): string {
  const notes = new Map<string | undefined, string[]>(
    references.map((reference) => [reference.key, referenceNotes(reference)]),
  );
  const runs = records.map((record) => describeRun(record, notes.get(record.referenceKey) ?? []));
  return `${JSON.stringify({ runs }, null, 2)}\n`;
}

function describeRun({ spec, result, error }: RunRecord, notesOnReference: string[]): object {
  return {
    scheme: spec.scheme,
    parameters: result.parameters,
    settings: result.settings,
    tEnd: isEmptyResult(result) ? null : result.tEnd,
    status: result.status,
    message: result.failure && formatDiagnostic(result.failure),
    final: result.final,
    error: error?.final ?? null,
    referenceUncertainty: error?.uncertainty ?? null,
    errorBelowReference: error?.belowReference ?? false,
    cost: result.cost,
    warnings: [...result.warnings.map(formatDiagnostic), ...(result.status === 'ok' ? notesOnReference : [])],
  };
}
