import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { InputError } from '../../src-worker/base/input-error.js';
import type { RunResult } from '../../src-worker/base/types.js';
import { replaceFile, stampOf, type Expected } from '../files/atomic-file.js';
import { approximateBytes } from '../runs/result-store.js';
import { isRepeatable } from '../runs/task-queue.js';
import { keepDamagedCopy } from './damaged-original.js';
import { documentText } from './document.js';
import { keysOf } from './experiments.js';
import { DOCUMENT_ENTRY, PROJECT_LIMITS, resultEntry, SPARE_ENTRY } from './format.js';
import { hasDamagedDocument } from './read-project.js';
import { encodeResult } from './result-entry.js';
import type { FileStamp, ProjectContents } from './types.js';

/** Saves the project with the results that it uses. If it throws, the old file is as it was. */
export function writeProject(
  path: string,
  contents: ProjectContents,
  expected: Expected,
): Promise<FileStamp> {
  return writeContents(path, withResultsInUse(contents), expected);
}

export function withResultsInUse(contents: ProjectContents): ProjectContents {
  const used = keysOf(contents.project);
  const kept = [...contents.results].filter(
    ([key, result]) => isRepeatable(result) && (used?.has(key) ?? true),
  );
  return { ...contents, results: new Map(kept) };
}

/** Saves exactly what it is given. */
export async function writeContents(
  path: string,
  { project, results, shard }: ProjectContents,
  expected: Expected,
): Promise<FileStamp> {
  const kept = [...results];
  const document = Buffer.from(documentText(project, shard));
  const bytes = kept.reduce((sum, [, result]) => sum + approximateBytes(result), 2 * document.length);
  // What could not be opened again must not be written.
  if (
    bytes > 0.9 * PROJECT_LIMITS.unpackedBytes ||
    kept.length + 2 > PROJECT_LIMITS.entries ||
    document.length > PROJECT_LIMITS.documentBytes
  ) {
    throw new InputError(
      `Cannot write ${path}: the project is larger than the limits of a project file. Delete some experiments, or store fewer samples.`,
    );
  }
  if (await hasDamagedDocument(path)) await keepDamagedCopy(path, await stampOf(path));
  return replaceFile(path, pack(document, kept), expected);
}

/** Encodes each result only when the disk is ready for it, so that a large save neither stalls nor doubles the memory. */
async function* pack(document: Buffer, results: [string, RunResult][]): AsyncGenerator<Uint8Array> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.addBuffer(document, DOCUMENT_ENTRY, { compress: false });
  zip.addBuffer(document, SPARE_ENTRY, { compress: false });
  for (const [key, result] of results) {
    const bytes = encodeResult(result);
    // Doubles hardly compress.
    zip.addBuffer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), resultEntry(key), {
      compress: false,
    });
    await new Promise(setImmediate);
    for (let piece = output.read(); piece; piece = output.read()) yield piece;
  }
  zip.end();
  yield* output;
}
