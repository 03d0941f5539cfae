import { basename } from 'node:path';
import { InputError } from '../../src-worker/base/input-error.js';
import type { RunResult } from '../../src-worker/base/types.js';
import { stampOf } from '../files/atomic-file.js';
import { fileError } from '../files/file-error.js';
import { openArchive, type Archive } from './archive.js';
import { damagedCopyPath } from './damaged-original.js';
import { describeDamage, parseDocument, type ParsedDocument } from './document.js';
import { DOCUMENT_ENTRY, keyOfEntry, PROJECT_LIMITS, SPARE_ENTRY } from './format.js';
import { decodeResult } from './result-entry.js';
import type { FileStamp, ProjectContents } from './types.js';

/** Entries read at once, so that decoding one overlaps with waiting for the next. */
const READERS = 4;

export interface OpenedProject extends ProjectContents {
  stamp: FileStamp;
  /** What was damaged. */
  notices: string[];
}

export async function readProject(path: string): Promise<OpenedProject> {
  let archive: Archive | undefined;
  try {
    // Taken first: if the file changes while it is read, the next save notices.
    const stamp = await stampOf(path);
    archive = await openArchive(path);
    const { notices, ...document } = await readDocument(archive);
    if (notices.length > 0)
      notices.push(
        `A save will first keep the file as it is now, in ${basename(damagedCopyPath(path, stamp))}.`,
      );
    if (archive.isSalvaged)
      notices.push('The file is cut short or damaged at its end. Run computes any results that are missing.');
    return { ...document, results: await readResults(archive, notices), stamp, notices };
  } catch (error) {
    if (!(error instanceof InputError)) throw fileError('read', path, error);
    throw new InputError(`Cannot open ${path}. ${error.message}`, { cause: error });
  } finally {
    archive?.close();
  }
}

/** Whether the file opens only with the loss of something that cannot be computed again. */
export async function hasDamagedDocument(path: string): Promise<boolean> {
  let archive: Archive | undefined;
  try {
    archive = await openArchive(path);
    return (await readDocument(archive)).notices.length > 0;
  } catch {
    return false;
  } finally {
    archive?.close();
  }
}

async function readDocument({ entries }: Archive): Promise<ParsedDocument> {
  let cause = 'it is missing';
  for (const name of [DOCUMENT_ENTRY, SPARE_ENTRY]) {
    const read = entries.get(name);
    if (!read) continue;
    try {
      const document = parseDocument(await read(PROJECT_LIMITS.documentBytes));
      if (name === SPARE_ENTRY)
        document.notices.push(`${DOCUMENT_ENTRY} is damaged (${cause}), so its spare copy was read.`);
      return document;
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (name === DOCUMENT_ENTRY) cause = describeDamage(error as Error);
    }
  }
  throw new InputError(
    entries.has(DOCUMENT_ENTRY)
      ? `Its ${DOCUMENT_ENTRY} is damaged (${cause}), and there is no sound copy.`
      : `It is not a project: that is a zip file with a ${DOCUMENT_ENTRY} in it.`,
  );
}

async function readResults({ entries }: Archive, notices: string[]): Promise<Map<string, RunResult>> {
  const results = new Map<string, RunResult>();
  const damaged: string[] = [];
  const pending = entries.entries();
  async function readRest(): Promise<void> {
    for (const [name, read] of pending) {
      const key = keyOfEntry(name);
      if (!key) continue;
      try {
        results.set(key, decodeResult(await read(PROJECT_LIMITS.resultBytes)));
      } catch {
        damaged.push(name);
      }
    }
  }
  await Promise.all(Array.from({ length: READERS }, readRest));
  if (damaged.length === 1) notices.push(`One result is damaged (${damaged[0]}). Run computes it again.`);
  if (damaged.length > 1) notices.push(`${damaged.length} results are damaged. Run computes them again.`);
  return results;
}
