import { importModel } from '../../src-worker/import/import-model.js';
import type { ImportedModel } from '../../src-worker/import/types.js';
import { naming } from '../../src-worker/base/input-error.js';
import { readTextFile } from './text-file.js';

/** Reads a `.mgt`, `.ode` or SBML file as model text. */
export async function readModelText(path: string): Promise<ImportedModel> {
  const text = await readTextFile(path);
  return naming(path, () => importModel(path, text));
}
