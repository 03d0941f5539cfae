/** Replaces a file in one step, so that a crash or a full disk leaves either the old one or the new. */
import { createHash, randomBytes } from 'node:crypto';
import { access, constants, open, readdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { InputError } from '../../src-worker/base/input-error.js';
import type { FileStamp } from '../projects/types.js';
import { fileError } from './file-error.js';

/** What must be at the path for the write to go ahead. */
export type Expected = FileStamp | 'absent' | 'anything';

export class ChangedOnDiskError extends InputError {}

/** The lock is held only between the last look and the rename. One that a killed process left behind soon expires. */
const LOCKING = {
  realpath: false,
  stale: 2000,
  retries: { retries: 100, minTimeout: 10, maxTimeout: 100 },
  onCompromised: (): void => {},
};
/** By then a save that left its draft behind has surely died, even on another machine. */
const ABANDONED_MS = 600_000;
/** Enough for the directory of ten thousand entries. */
const STAMPED_BYTES = 1 << 20;
const HELD = ['EPERM', 'EBUSY', 'EACCES'];
/** Five seconds in all. */
const RENAME_PAUSES_MS = [10, 20, 50, 100, 300, 500, 1000, 1000, 2000];

// Node turns a write past `ulimit -f` into an error, but the lock's library would end the process on its signal.
process.on('SIGXFSZ', () => {});

/**
 * From the size and both ends of the file, which in a zip hold the checksums. FAT and network drives keep neither
 * inodes nor exact times.
 */
export async function stampOf(path: string): Promise<FileStamp> {
  const file = await open(path, 'r');
  try {
    const { size } = await file.stat();
    const hash = createHash('sha256');
    const length = Math.min(size, STAMPED_BYTES);
    for (const position of [0, size - length])
      hash.update((await file.read(Buffer.alloc(length), 0, length, position)).buffer);
    return `stamp ${size} ${hash.digest('hex').slice(0, 32)}`;
  } finally {
    await file.close();
  }
}

/** On Windows a scanner or an indexer holds a new file for a moment, and a rename fails meanwhile. */
export async function renameWhenFree(from: string, to: string): Promise<void> {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!HELD.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await delay(pause);
    }
  }
  await rename(from, to);
}

export async function replaceFile(
  path: string,
  content: Parameters<typeof writeFile>[1],
  expected: Expected,
): Promise<FileStamp> {
  // A link stays a link.
  const target = await realpath(path).catch(() => path);
  const prefix = `.${basename(target).slice(0, 60)}.draft-`;
  const draft = join(dirname(target), prefix + randomBytes(6).toString('hex'));
  try {
    await requireUnchanged(target, expected);
    const old = await stat(target).catch(() => undefined);
    // A rename would go past a read-only file's protection.
    if (old) await access(target, constants.W_OK);
    await removeAbandoned(dirname(target), prefix);
    await writeDraft(draft, content, old?.mode);
    const stamp = await stampOf(draft);
    const unlock = await lock(target, LOCKING);
    try {
      await requireUnchanged(target, expected);
      await renameWhenFree(draft, target);
    } finally {
      await unlock().catch(() => {});
    }
    await flushFolder(dirname(target));
    return stamp;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error instanceof InputError ? error : fileError('write', path, error);
  }
}

async function requireUnchanged(path: string, expected: Expected): Promise<void> {
  if (expected === 'anything') return;
  // If the file has gone, nobody's work is at stake.
  const found = await stampOf(path).catch(() => expected);
  if (found !== expected) throw new ChangedOnDiskError(`Another program has changed ${path}.`);
}

async function writeDraft(
  draft: string,
  content: Parameters<typeof writeFile>[1],
  mode?: number,
): Promise<void> {
  const file = await open(draft, 'wx');
  try {
    // Some file systems have no modes.
    if (mode !== undefined) await file.chmod(mode).catch(() => {});
    await writeFile(file, content);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function removeAbandoned(folder: string, prefix: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.startsWith(prefix)) continue;
    const draft = await stat(join(folder, name)).catch(() => undefined);
    if (draft && Date.now() - draft.mtimeMs > ABANDONED_MS) await rm(join(folder, name), { force: true });
  }
}

/** Makes the rename last through a power cut, where the system allows it. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}
