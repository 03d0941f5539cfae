/** What cannot be read cannot be saved again, so a damaged file is copied before a save replaces it. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join, parse } from 'node:path';
import { ChangedOnDiskError, replaceFile } from '../files/atomic-file.js';
import { PROJECT_EXTENSION } from './format.js';
import type { FileStamp } from './types.js';

/** Each version of a file has its own, so that no copy replaces another. */
export function damagedCopyPath(path: string, stamp: FileStamp): string {
  const { dir, name } = parse(path);
  const version = createHash('sha256').update(stamp).digest('hex').slice(0, 6);
  return join(dir, `${name}.damaged-${version}${PROJECT_EXTENSION}`);
}

export async function keepDamagedCopy(path: string, stamp: FileStamp): Promise<void> {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    yield* createReadStream(path);
  }
  await replaceFile(damagedCopyPath(path, stamp), bytes(), 'absent').catch((error: unknown) => {
    // An earlier try, or another program, has made the copy.
    if (!(error instanceof ChangedOnDiskError)) throw error;
  });
}
