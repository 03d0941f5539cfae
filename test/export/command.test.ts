import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withCommas } from '../../src-main/cli/powershell-lists.js';
import { runCommands, shellWord } from '../../src-worker/export/command.js';
import { fileName } from '../../src-worker/export/safe-text.js';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG } from '../support/command-line.js';
import { recordsOf } from '../support/experiments.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const FILE = "Kaps' $model.mgt";
const model =
  "param ε = 0.01, a = 1, n = 4\nx' = y - a*x - x^2\nε*y' = x^2 - y - 2*ε*y\nx(0) = 1\ny(0) = 1\ntime 0..1";
writeFileSync(join(folder, FILE), model);

const inShell = (script) => spawnSync('sh', ['-c', script], { cwd: folder, ...UNLESS_HUNG });
const withShell = test.skipIf(process.platform === 'win32');
const essence = ({ scheme, parameters, settings, final }) =>
  JSON.stringify([scheme, parameters, settings, final]);

withShell.each([
  {
    commands: 2,
    parameters: { a: -1 / 3, ε: 0.5 },
    fast: ['y'],
    tEnd: 'min(1, 50 * ε)',
    samples: 11,
    sweeps: [{ name: 'ε', values: '0.02, 0.01' }],
    schemes: [
      { scheme: 'hmm0', settings: { dt: 'ε*2', tol: 1e-3 } },
      { scheme: 'hmm0+2', settings: { dt: 0.005, ratio: [2, 3], degree: 'n/2', layerDt: 1e-3 } },
      { scheme: 'radau', settings: { tol: 1e-7 } },
    ],
  },
  {
    commands: 2,
    reference: false,
    sweeps: [{ name: 'micro', values: 'newton,euler' }],
    schemes: [{ scheme: 'hmm0', settings: { microSteps: 7 } }, { scheme: 'hmm1' }],
  },
])('the commands, run by a shell, give the experiment’s own numbers: %#', ({ commands, ...setUp }) => {
  const experiment = { model, ...setUp };
  const lines = runCommands(experiment, FILE);
  expect(lines).toHaveLength(commands);
  const runs = lines.flatMap((line) => {
    const program = [process.execPath, cliPath].map(shellWord).join(' ');
    const { status, stdout, stderr } = inShell(`${line.replace('mgt-hmm', () => program)} --json`);
    expect([status, stderr], line).toEqual([0, '']);
    return JSON.parse(stdout).runs;
  });
  expect(runs.map(essence).sort()).toEqual(
    recordsOf(experiment)
      .map(({ result }) => essence(result))
      .sort(),
  );
});

test('schemes share a command unless a flag would change one of them', () => {
  const of = (...schemes) => runCommands({ model, schemes }, 'm.mgt');
  expect(of({ scheme: 'hmm0' }, { scheme: 'hmm0+1', settings: { ratio: 5 } })).toEqual([
    'mgt-hmm run m.mgt --scheme "hmm0,hmm0+1" --ratio 5',
  ]);
  expect(of({ scheme: 'hmm0' }, { scheme: 'rk4', settings: { dt: 0.1 } })).toHaveLength(2);
});

test('what no flag can say is refused', () => {
  const schemes = [{ scheme: 'hmm0+1', settings: { ratio: 'n' } }];
  expect(() => runCommands({ model, schemes, sweeps: [{ name: 'n', values: '2,3' }] }, 'm')).toThrow(
    /--ratio cannot/,
  );
});

withShell('any text reaches the command as one word, unchanged', () => {
  const unit = fc.constantFrom(...'ab \'"`$\\!*?[](){}~#=,\nε');
  const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 200 });
  expect(inShell(`printf '%s\\0' ${words.map(shellWord).join(' ')}`).stdout.split('\0')).toEqual([
    ...words,
    '',
  ]);
});

test.each([
  ['hmm0 hmm0+1', 'hmm0,hmm0+1'],
  ['0.04 0.001 -1 0.1', '0.04,0.001,-1,0.1'],
  ['a=1 b=2', 'a=1,b=2'],
  ...['a = 1 - b', '1 -1', 'a=b > 1 and c', '1, 2', 'sin (1)'].map((text) => [text, text]),
])('what PowerShell leaves of a list, %s, is read as %s', (text, meant) =>
  expect(withCommas(text)).toBe(meant),
);

test('a title becomes a plain file name', () => {
  expect(fileName('../-My <b>ε</b>: 2', 'csv')).toBe('my-b-ε-b-2.csv');
  expect(fileName('???', 'svg')).toBe('untitled.svg');
});
