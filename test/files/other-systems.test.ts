import { copyFileSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { downloadEnvironment } from '../../build/runtime/official.js';
import { replaceFile, stampOf } from '../../src-main/files/atomic-file.js';
import { writeOutputFile } from '../../src-main/files/output-file.js';
import { temporaryFolder } from '../support/temporary-folder.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, rename: vi.fn(real.rename) };
});

const path = join(temporaryFolder(), 'file');

test('a save waits for a scanner that holds the file', async () => {
  for (const code of ['EPERM', 'EBUSY', 'EPERM'])
    rename.mockRejectedValueOnce(Object.assign(new Error(code), { code }));
  await replaceFile(path, 'new', 'anything');
  expect(readFileSync(path, 'utf8')).toBe('new');
});

test('a stamp follows the content, and neither the inode nor the time', async () => {
  writeFileSync(path, 'one');
  const first = await stampOf(path);
  copyFileSync(path, `${path}2`);
  renameSync(`${path}2`, path);
  utimesSync(path, 5, 5);
  expect(await stampOf(path)).toBe(first);
  writeFileSync(path, 'two');
  utimesSync(path, 5, 5);
  expect(await stampOf(path)).not.toBe(first);
});

test('an export that fails half-way leaves the old file', async () => {
  writeFileSync(path, 'old');
  function* pieces() {
    yield 'half';
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  }
  await expect(writeOutputFile(path, pieces())).rejects.toThrow(/disk is full/);
  expect(readFileSync(path, 'utf8')).toBe('old');
});

test("Electron's download is told of a proxy, if there is one", () => {
  const proxy = 'http://proxy.invalid:3128';
  expect(downloadEnvironment({ npm_config_proxy: proxy })).toMatchObject({
    ELECTRON_GET_USE_PROXY: 'true',
    HTTPS_PROXY: proxy,
  });
  expect(downloadEnvironment({})).toEqual({});
});
