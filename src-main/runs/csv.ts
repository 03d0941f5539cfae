import Papa from 'papaparse';
import type { RunRecord } from './types.js';

/** The runs' trajectories as lines of CSV: a row for each run and sample, with its error where that is known. */
export function* trajectoriesCsv(records: RunRecord[]): Generator<string> {
  const names = [...new Set(records.flatMap(({ result }) => result.series.columns.map(({ name }) => name)))];
  // No name in a model has brackets of this kind, so the headings stay distinct.
  const heading = (own: string): string => (names.includes(own) ? `(${own})` : own);
  yield line([heading('scheme'), 't', ...names, heading('error')]);

  for (const { spec, result, error } of records) {
    const byName = new Map(result.series.columns.map(({ name, values }) => [name, values]));
    const columns = [result.series.times, ...names.map((name) => byName.get(name)), error?.overTime];
    for (let sample = 0; sample < result.series.times.length; sample++) {
      const numbers = columns.map((values) => (Number.isFinite(values?.[sample]) ? values?.[sample] : ''));
      yield line([spec.scheme, ...numbers]);
    }
  }
}

function line(cells: unknown[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: true })}\n`;
}
