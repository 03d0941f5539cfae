import Papa from 'papaparse';
import { valueAt } from '../../src-worker/analysis/sweep.js';
import { schemeLabel } from '../../src-worker/model/scheme.js';
import type { RunRecord } from './types.js';

/**
 * The runs' trajectories as lines of CSV: a row for each run and sample, with its swept values, and its error
 * where that is known. Labels get a column when a scheme was chosen twice.
 */
export function* trajectoriesCsv(records: RunRecord[]): Generator<string> {
  const names = [...new Set(records.flatMap(({ result }) => result.series.columns.map(({ name }) => name)))];
  const axes = [...new Set(records.flatMap(({ point }) => Object.keys(point)))];
  const isLabelled = records.some(({ spec, label }) => label !== schemeLabel(spec.scheme));
  // No name in a model has brackets of this kind, so the headings stay distinct.
  const apartFrom =
    (taken: string[]) =>
    (own: string): string =>
      taken.includes(own) ? `(${own})` : own;
  const heading = apartFrom([...names, ...axes]);
  const first = (isLabelled ? ['scheme', 'label'] : ['scheme']).map(heading);
  yield line([...first, ...axes.map(apartFrom(names)), 't', ...names, heading('error')]);

  for (const { spec, label, point, result, error } of records) {
    const run = [
      spec.scheme,
      ...(isLabelled ? [label] : []),
      ...axes.map((name) => valueAt(point, name) ?? ''),
    ];
    const byName = new Map(result.series.columns.map(({ name, values }) => [name, values]));
    const columns = [result.series.times, ...names.map((name) => byName.get(name)), error?.overTime];
    for (let sample = 0; sample < result.series.times.length; sample++) {
      const numbers = columns.map((values) => (Number.isFinite(values?.[sample]) ? values?.[sample] : ''));
      yield line([...run, ...numbers]);
    }
  }
}

function line(cells: unknown[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: true })}\n`;
}
