import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { electronPath, unpackCopy } from '../../../build/runtime/unpack.js';

test("Cypress's own files are left out and its binary is renamed", () => {
  expect(electronPath('Cypress/Cypress')).toBe('electron');
  expect(electronPath('Cypress/locales/de.pak')).toBe('locales/de.pak');
  expect(electronPath('Cypress/v8_context_snapshot.bin')).toBe('v8_context_snapshot.bin');
  expect(electronPath('Cypress/browser_v8_context_snapshot.bin')).toBeUndefined();
  expect(electronPath('Cypress/resources/app/index.js')).toBeUndefined();
  expect(electronPath('Cypress/locales/')).toBeUndefined();
});

test('a file with another hash is refused before it is unpacked', async () => {
  await expect(unpackCopy(fileURLToPath(import.meta.url), 'sha512-other', 'unused')).rejects.toThrow(
    /refused: its hash is sha512-.*, not sha512-other/,
  );
});
