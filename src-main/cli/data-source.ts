import { basename } from 'node:path';
import { quoted, UnassignedColumn } from '../../src-worker/analysis/data/match-columns.js';
import { readDataFile, type DataFile } from '../../src-worker/analysis/data/observations.js';
import { InputError } from '../../src-worker/base/input-error.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { readTextFile } from '../files/text-file.js';
import type { RunOptions } from './run-options.js';

const HOW = 'To assign a column, add --column "heading=name".';

/** The table of `--data`, with a warning of the columns that match nothing. */
export async function loadData(
  { data: path, column }: RunOptions,
  model: Model,
): Promise<{ data?: DataFile; warnings: string[] }> {
  if (path === undefined) {
    if (column) throw new InputError('--column assigns a column of the table that --data names. Add --data.');
    return { warnings: [] };
  }
  const data = {
    name: basename(path),
    text: await readTextFile(path),
    columns: column && Object.fromEntries(column),
  };
  try {
    const { unmatched } = readDataFile(data, model);
    const warning = `${data.name}: nothing in the model matches ${quoted(unmatched)}, so it is left out. ${HOW}`;
    return { data, warnings: unmatched.length > 0 ? [warning] : [] };
  } catch (error) {
    const needsColumn = error instanceof InputError && error.cause instanceof UnassignedColumn;
    throw needsColumn ? new InputError(`${error.message} ${HOW}`) : error;
  }
}
