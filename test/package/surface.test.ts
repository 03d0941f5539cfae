import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { outDir } from '../../build/paths.js';
import { npmScript } from '../../build/process.js';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

/** What these hold depends on the model, or is among the library's types. */
const OPEN_FIELDS = new Set([
  'final',
  'parameters',
  'settings',
  'sweep',
  'values',
  'warnings',
  'fullStretches',
]);
const JSON_COMMANDS = [
  'run enzyme --scheme auto,hmm0,hmm0+1 --sweep eps=0.02,0.01 --t-end 2 --dt 0.02',
  'run enzyme --scheme mgt0+1 --t-end 2 --target 1e-3',
  'run blow-up.mgt --no-reference --save blow-up.mgtproj',
  'run blow-up.mgtproj',
  'check enzyme',
  'check enzyme --fast x',
  'check blow-up.mgt',
  'reduce enzyme',
  'paper drift',
];

const folder = temporaryFolder();
writeFileSync(join(folder, 'blow-up.mgt'), "x' = x^2\nx(0) = 1\ntime 0..2");

/** Some of the commands fail on purpose, so the exit code is not looked at. */
const cli = (...args: string[]) =>
  spawnSync(process.execPath, [cliPath, ...args], { cwd: folder, ...UNLESS_HUNG }).stdout;

async function library() {
  expect(npmScript('build:types')).toBe(0);
  const exported = Object.keys(await import(pathToFileURL(join(outDir, 'main/index.js')).href));
  const declarations = readFileSync(join(outDir, 'main/index.d.ts'), 'utf8');
  return `exports: ${exported.sort().join(', ')}\n${declarations.replace(/^\s*\/\*\*.*?\*\/\n/gms, '').trim()}`;
}

function commands() {
  const help = cli('--help');
  const names = [
    ...help
      .split('Commands:')[1]
      .split('\n\n')[0]
      .matchAll(/^ {2}([a-z]+)/gm),
  ]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  const helps = [help, ...names.sort().map((name) => cli(name, '--help'))];
  const flagsOf = (text: string) => text.match(/^ {2}(-\w, )?--[\w-]+( [<[]\S+)?/gm).sort();
  return helps.map((text) => [text.split('\n')[0], ...flagsOf(text)].join('\n')).join('\n');
}

function fieldsOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [path];
  return Object.entries(value).flatMap(([name, item]) =>
    OPEN_FIELDS.has(name) ? [`${path}.${name}`] : fieldsOf(item, `${path}.${name}`),
  );
}

function jsonFields() {
  const fields = new Set<string>();
  for (const args of JSON_COMMANDS.map((command) => command.split(' ')))
    for (const field of fieldsOf(JSON.parse(cli(...args, '--json')), args[0])) fields.add(field);
  // A study repeats the lists of `run`.
  return [...fields]
    .filter((field) => !/^paper.*\.(runs|orders|costRatios)\[/.test(field))
    .sort()
    .join('\n');
}

// Users' scripts depend on every line. After a deliberate addition, run this test with --update.
test('the library, the commands, their flags and the JSON fields are as released', async () => {
  const surface = [await library(), commands(), jsonFields()].join('\n\n');
  await expect(`${surface}\n`).toMatchFileSnapshot('surface.txt');
}, 300_000);
