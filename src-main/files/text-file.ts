import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { InputError, naming } from '../../src-worker/base/input-error.js';
import { decodeText } from './decode-text.js';
import { fileError } from './file-error.js';
import { importModel } from '../../src-worker/import/import-model.js';
import type { ImportedModel } from '../../src-worker/import/types.js';

/** A bound on memory, chosen far above the size of a written model. */
const MAX_TEXT_MIB = 32;
const MAX_TEXT_BYTES = MAX_TEXT_MIB * 2 ** 20;
const DOS_END_MARK = '\x1a';

/** Reads a user's text file, in any common encoding, and gives it `\n` line ends. */
export async function readTextFile(path: string): Promise<string> {
  // Reading stops just past the limit, since a pipe has no size to ask for.
  const bytes = await buffer(createReadStream(path, { end: MAX_TEXT_BYTES })).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError(`Cannot read ${path}: it is larger than the limit of ${MAX_TEXT_MIB} MiB.`);
  }
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new InputError(`Cannot read ${path}: it is not a text file.`);
  return (text.endsWith(DOS_END_MARK) ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
}

/** Reads a `.mgt`, `.ode` or SBML file as model text. */
export async function readModelText(path: string): Promise<ImportedModel> {
  const text = await readTextFile(path);
  return naming(path, () => importModel(path, text));
}
