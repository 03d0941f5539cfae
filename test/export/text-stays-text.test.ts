import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { runCommands } from '../../src-worker/export/command.js';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const CONTROL = /(?!\n)\p{Cc}/u;
const NAME = '=1+1 <img src=x> $(echo a) \x1b[2J\x9b31m\r';

const cli = (...args) => spawnSync(process.execPath, [cliPath, ...args], { cwd: folder, ...UNLESS_HUNG });
const write = (name, content) => writeFileSync(join(folder, name), content);
const read = (name) => readFileSync(join(folder, name), 'utf8');

const modelWith = ([x, y, q, a, eps, f]) =>
  `param ${a} = 2, ${eps} = 0.01\n${f}(u) = u/${a}\n${q} = ${f}(${y})\n${x}' = -${q}\n${eps}*${y}' = ${x} - ${y}\n${x}(0) = 1; ${y}(0) = 1; time 0..1`;

function resultsWith(names) {
  write('a.mgt', modelWith(names));
  const flags = ['--sweep', `${names[3]}=1,2`, '--set', `${names[4]}=0.02`, '--save', `${names[0]}.mgtproj`];
  expect(cli('run', 'a.mgt', '--scheme', 'hmm1,auto', ...flags).stderr).not.toContain('error');
  const { runs } = JSON.parse(cli('run', `${names[0]}.mgtproj`, '--json', '--csv', 'a.csv').stdout);
  const { data } = Papa.parse(read('a.csv'));
  const own = (record) => names.map((name) => Object.getOwnPropertyDescriptor(record, name)?.value);
  const columns = names.map((name) => data.at(-2)[data[0].indexOf(name)]);
  return [columns, ...runs.map(({ final, parameters, error }) => [own(final), own(parameters), error])];
}

test('JavaScript’s own words are names like any other, through a sweep, a project, JSON and CSV', () => {
  const plain = resultsWith(['x', 'y', 'q', 'a', 'eps', 'f']);
  expect(resultsWith(['__proto__', 'Math', 'toString', 'constructor', 'valueOf', 'eval'])).toEqual(plain);
  expect(resultsWith(['constructor', 'length', 'toJSON', '__proto__', 'toString', 'Math'])).toEqual(plain);
  expect(resultsWith(['then', 'valueOf', 'NaN', 'toJSON', '__proto__', 'constructor'])).toEqual(plain);
}, 120_000);

test('a project’s names stay text in the terminal, JSON, CSV and the report', () => {
  const experiment = { name: NAME, notes: NAME, modelId: 'm', schemes: [{ scheme: 'rk8' }] };
  const document = {
    format: 1,
    models: [{ id: 'm', name: NAME, text: "x' = -x" }],
    experiments: [
      { ...experiment, id: 'a' },
      { ...experiment, id: 'b', tEnd: 1 },
      { ...experiment, id: 'c', fast: [NAME] },
    ],
  };
  write('b.mgtproj', zipSync({ 'project.json': strToU8(JSON.stringify(document)) }));
  const { stdout, stderr } = cli('run', 'b.mgtproj', '--csv', 'b.csv', '--report', 'b.html');
  const json = cli('run', 'b.mgtproj', '--json').stdout;
  for (const output of [stdout, stderr, json]) {
    expect(output).toContain('\\u001b[2J\\u009b31m');
    expect(output).not.toMatch(CONTROL);
  }
  expect(JSON.parse(json).runs[0].experiment).toBe(NAME);
  expect(Papa.parse(read('b.csv'), { newline: '\n' }).data[1][0]).toBe(`'${NAME}`);
  expect(read('b.html')).not.toContain('<img src=x');
}, 120_000);

test('a copied command holds no control character, which would act as a key when pasted', () => {
  const [command] = runCommands(
    { model: "x' = -x", schemes: [{ scheme: 'rk8' }], tEnd: `1 # ${NAME}` },
    'a.mgt',
  );
  expect(command).toMatch(/--t-end ['"]1 # =1\+1/);
  expect(command).not.toMatch(CONTROL);
});
