import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkOutputFile, writeOutputFile } from '../../src-main/files/output-file.js';
import { readTextFile } from '../../src-main/files/text-file.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const path = join(folder, 'mon modèle.mgt');
const text = "# Rössler\nx' = -x\n";

test.each([
  ['UTF-8 with a mark and CRLF', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['Latin-1 with CR', Buffer.from(text.replaceAll('\n', '\r'), 'latin1')],
  ['UTF-16LE without a mark', Buffer.from(text, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16()],
])('reads %s', async (_, bytes) => {
  writeFileSync(path, bytes);
  expect(await readTextFile(path)).toBe(text);
});

test.each([
  ['Windows-1252', [Buffer.from('x\x92 = \x96\xdf\xb2 # \x935 \x80\x94', 'latin1')], 'x’ = –ß² # “5 €”'],
  [
    'UTF-8 with stray bytes',
    [Buffer.from('\uFEFFε′ = −1 # 速 caf'), Buffer.of(0xe9, 32, 0x96)],
    'ε′ = −1 # 速 café –',
  ],
])('keeps every character of %s', async (_, parts, expected) => {
  writeFileSync(path, Buffer.concat(parts));
  expect(await readTextFile(path)).toBe(expected);
});

test('says why a file cannot be read', async () => {
  await expect(readTextFile(join(folder, 'absent'))).rejects.toThrow(/absent: there is no such file/);
  await expect(readTextFile(folder)).rejects.toThrow(/it is a folder/);
  writeFileSync(path, Buffer.of(80, 75, 3, 4, 0, 0));
  await expect(readTextFile(path)).rejects.toThrow(/not a text file/);
  truncateSync(path, 33 * 2 ** 20);
  await expect(readTextFile(path)).rejects.toThrow(/limit of 32 MiB/);
});

test('an output may replace a file, but not the input or a folder', async () => {
  await writeOutputFile(path, ['a', 'b']);
  await checkOutputFile(path);
  await expect(checkOutputFile(path, path)).rejects.toThrow(/it is the input file/);
  await expect(checkOutputFile(folder)).rejects.toThrow(/it is a folder/);
  await expect(checkOutputFile(join(folder, 'absent', 'a.csv'))).rejects.toThrow(/no such file or folder/);
  expect(readFileSync(path, 'utf8')).toBe('ab');
});
