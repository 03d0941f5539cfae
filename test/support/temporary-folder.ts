import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A new folder that is removed after the tests of the calling file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'mgt-hmm-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
