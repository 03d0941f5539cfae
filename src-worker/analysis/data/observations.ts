/** From the text of a table to the observations of a model's variables. */
import { InputError, naming } from '../../base/input-error.js';
import type { Observations } from '../../base/types.js';
import type { Model } from '../../language/syntax.js';
import { matchColumns, requireClearMatches, TIME } from './match-columns.js';
import { isMissing, numberReader } from './numerals.js';
import { readTable } from './read-table.js';

/** A table as an experiment keeps it. It stays text, so that its columns can be assigned anew. */
export interface DataFile {
  name: string;
  text: string;
  /** By heading: a variable, `t`, or nothing to leave the column out. */
  columns?: Record<string, string>;
}

export interface ReadObservations {
  observations: Observations;
  /** The headings that match nothing in the model. Their columns are left out. */
  unmatched: string[];
}

export function observationsIn({ text, columns }: Omit<DataFile, 'name'>, model: Model): ReadObservations {
  const { headings, rows } = readTable(text);
  const matches = matchColumns(headings, model, columns);
  requireClearMatches(matches);
  const used = matches.flatMap(({ heading, target }, index) => (target ? { heading, target, index } : []));
  const read = numberReader(rows.flatMap(({ cells }) => used.map(({ index }) => cells[index] ?? '')));
  const clock = used.findIndex(({ target }) => target === TIME);
  const numbers = rows.flatMap(({ number, cells }) => {
    const row = used.map(({ heading, index }) => {
      const cell = cells[index] ?? '';
      return isMissing(cell) ? null : naming(`Row ${number}, column "${heading}"`, () => read(cell));
    });
    if (row.every((value, index) => value === null || index === clock)) return [];
    if (row[clock] === null) throw new InputError(`Row ${number} has an observation, but no time.`);
    return [row];
  });
  if (numbers.length === 0) throw new InputError('The table has no observations: its cells are blank.');
  const values = used
    .map(({ target }, index) => [target, numbers.map((row) => row[index])] as const)
    .filter(([target, column]) => target !== TIME && column.some((value) => value !== null));
  return {
    observations: { times: numbers.map((row) => row[clock] as number), values: Object.fromEntries(values) },
    unmatched: matches.flatMap(({ heading, target }) => (target === undefined && heading) || []),
  };
}

export const readDataFile = (file: DataFile, model: Model): ReadObservations =>
  naming(file.name, () => observationsIn(file, model));
