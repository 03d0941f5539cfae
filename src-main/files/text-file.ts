import { createReadStream, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError, naming } from '../../src-worker/base/input-error.js';
import { isZip } from '../../src-worker/import/combine/zip.js';
import { MAX_TEXT_MIB, textOfFile } from '../../src-worker/import/decode-text.js';
import { importFile } from '../../src-worker/import/import-model.js';
import type { ImportedModel } from '../../src-worker/import/types.js';
import { fileError } from './file-error.js';

/** An archive also holds figures and results, which are never unpacked. */
const MAX_ARCHIVE_MIB = 256;

const tooLarge = (path: string, limit: number): InputError =>
  new InputError(`Cannot read ${path}: it is larger than the limit of ${limit} MiB.`);
const decoded = (path: string, bytes: Uint8Array): string =>
  naming(`Cannot read ${path}`, () => textOfFile(bytes));

/** Reading stops just past the limit, since a pipe has no size to ask for. */
async function readBytes(path: string): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of createReadStream(path) as AsyncIterable<Buffer>) {
      pieces.push(piece);
      const limit = isZip(pieces[0]) ? MAX_ARCHIVE_MIB : MAX_TEXT_MIB;
      if ((size += piece.length) > limit * 2 ** 20) throw tooLarge(path, limit);
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
  return Buffer.concat(pieces);
}

/** Reads a user's text file, in any common encoding, and gives it `\n` line ends. */
export const readTextFile = async (path: string): Promise<string> => decoded(path, await readBytes(path));

/** A text file in a folder or below it. A link that leads elsewhere counts as missing. */
function readInside(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found?.isFile()) return undefined;
    const way = relative(realpathSync(folder), realpathSync(path));
    if (way.startsWith(`..${sep}`) || isAbsolute(way)) return undefined;
    if (found.size > MAX_TEXT_MIB * 2 ** 20) throw tooLarge(path, MAX_TEXT_MIB);
    return decoded(path, readFileSync(path));
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
}

/** Reads a `.mgt`, `.ode`, SBML or SED-ML file, or a COMBINE archive, as model text. */
export async function readModelText(path: string): Promise<ImportedModel> {
  const bytes = await readBytes(path);
  const content = isZip(bytes) || /\.omex$/i.test(path) ? bytes : decoded(path, bytes);
  return naming(path, () => importFile(path, content, (name) => readInside(dirname(path), name)));
}
