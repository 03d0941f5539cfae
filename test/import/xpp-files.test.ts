import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importModel } from '../../src-worker/import/import-model.js';
import { cliPath } from '../support/built.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const DECAY = "# Zerfall in µs\npar K=2/3\nx'=-k*X\ninit x=1\n@ total=1\n";
const NOTE = 'note: Line 2: "K" is 2, because';

function cli(command, name, content, ...flags) {
  writeFileSync(join(folder, name), content);
  return spawnSync(process.execPath, [cliPath, command, name, ...flags], { cwd: folder, encoding: 'utf8' });
}

test('the extension picks the reader, or else the content', () => {
  const own = "x' = 2^3^2 # init a\nx(0) = 1";
  for (const name of ['a.mgt', 'a.txt']) expect(importModel(name, own)).toEqual({ text: own, notes: [] });
  expect(importModel('a.ODE', own).text).toContain('(2^3)^2');
  expect(importModel('stdin', DECAY).text).toContain('param K = 2');
  expect(importModel('a.mgt', DECAY).text).toBe(DECAY);
  expect(() => importModel('a.txt', '<html></html>')).toThrow(/SBML/);
});

test('run and check read an .ode file, with its notes on standard error', () => {
  const { stdout, stderr } = cli('run', 'mon modèle.ode', DECAY, '--json', '--set', 'K=3');
  expect(JSON.parse(stdout).runs[0].final.x).toBeCloseTo(Math.exp(-3), 5);
  expect(stderr).toContain(NOTE);
  expect(cli('check', 'decay.ode', DECAY)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(NOTE),
  });
});

test.each([
  ['utf8', `\ufeff${DECAY}`],
  ['utf16le', `\ufeff${DECAY}`],
  ['latin1', DECAY],
])('import prints the model text of a file in %s', (encoding, text) => {
  const { stdout } = cli('import', 'decay.ode', Buffer.from(text, encoding));
  expect(stdout).toBe(importModel('decay.ode', DECAY).text);
});

test('a refusal names the file and its line', () => {
  expect(cli('run', 'noisy.ode', `${DECAY}wiener w`)).toMatchObject({
    status: 2,
    stderr: 'error: noisy.ode: Line 6: "wiener" (noise) cannot be imported.\n  wiener w\n',
  });
});
