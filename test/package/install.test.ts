import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectRoot } from '../../build/paths.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { node, npm, output } from './commands.js';

const INSTALL_LIMIT_MS = 600_000;
const NOT_SOURCE = /^(\.git|node_modules|out(-.*)?|dist|test-results|playwright-report)$/;

const folder = temporaryFolder();

/** Packing builds, which in the checkout itself would pull the build from under the other tests. */
function copyOfCheckout(name: string) {
  const copy = join(folder, name);
  for (const entry of readdirSync(projectRoot).filter((entry) => !NOT_SOURCE.test(entry)))
    cpSync(join(projectRoot, entry), join(copy, entry), { recursive: true });
  return copy;
}

function checkoutWithWindow(name: string) {
  const copy = copyOfCheckout(name);
  symlinkSync(join(projectRoot, 'node_modules'), join(copy, 'node_modules'), 'junction');
  mkdirSync(join(copy, 'out/renderer'), { recursive: true });
  return copy;
}

async function packedFile() {
  const copy = checkoutWithWindow('to-pack');
  await npm(copy, 'pack');
  return join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  );
}

async function gitUrl() {
  const copy = copyOfCheckout('repository');
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  await output(copy, 'git', 'init');
  await output(copy, 'git', 'add', '.');
  await output(copy, 'git', ...identity, 'commit', '--no-gpg-sign', '--no-verify', '-m', 'Copy');
  return `git+${pathToFileURL(copy)}`;
}

/** Each example states what it prints in its comments. */
const examples = [
  ...readFileSync(join(projectRoot, 'docs/library.md'), 'utf8').matchAll(/^```js\n(.*?)^```/gms),
].map(([, code], index) => ({
  file: `example-${index + 1}.js`,
  code,
  printed: [...code.matchAll(/^ *\/\/ (.*\n)/gm)].map(([, line]) => line).join(''),
}));

const WRONG_TYPES = `
import { solve, type RunResult } from 'mgt-hmm-studio';
// @ts-expect-error
export const run: RunResult = solve({ model: '' }, { micro: 'midpoint' });
// @ts-expect-error
export const text: string = run.cost.steps;
`;

test('the manual has examples', () => expect(examples.length).toBeGreaterThan(3));

test(
  'building the command, as npx does in the checkout, keeps a built window',
  async () => {
    const copy = checkoutWithWindow('built');
    await npm(copy, 'run', 'build:cli');
    expect(existsSync(join(copy, 'out/main/desktop.js'))).toBe(true);
  },
  INSTALL_LIMIT_MS,
);

describe.each([
  { name: 'a packed file', source: packedFile, tried: examples },
  { name: 'a git URL', source: gitUrl, tried: examples.slice(0, 1) },
])('installed from $name', ({ name, source, tried }) => {
  const consumer = join(folder, `café ${name}`);
  const installed = join(consumer, 'node_modules/mgt-hmm-studio');

  beforeAll(async () => {
    mkdirSync(consumer);
    writeFileSync(join(consumer, 'package.json'), '{ "type": "module" }');
    for (const { file, code } of tried) writeFileSync(join(consumer, file), code);
    await npm(consumer, 'install', '--prefer-offline', '--no-audit', '--no-fund', await source());
  }, INSTALL_LIMIT_MS);

  test('it holds only what users need, and brings no Electron', () => {
    expect(readdirSync(installed).sort()).toEqual([
      'CITATION.cff',
      'LICENSE',
      'README.md',
      'docs',
      'examples',
      'out',
      'package.json',
    ]);
    expect(readdirSync(join(installed, 'out'))).toEqual(['main']);
    expect(existsSync(join(installed, 'out/main/desktop.js'))).toBe(false);
    expect(existsSync(join(consumer, 'node_modules/electron'))).toBe(false);
  });

  test('the command solves, saves and reports', async () => {
    const args = ['run', 'chua', '--json', '--save', 'a.mgtproj', '--report', 'a.html'];
    const [run] = JSON.parse(await npm(consumer, 'exec', '--no', '--', 'mgt-hmm', ...args)).runs;
    expect(run.status).toBe('ok');
    expect(run.error).toBeGreaterThan(0);
    expect(run.error).toBeLessThan(1e-4);
    expect(existsSync(join(consumer, 'a.mgtproj'))).toBe(true);
    expect(readFileSync(join(consumer, 'a.html'), 'utf8')).toContain('<svg');
  });

  test.each(tried)('$file of the manual prints what it says', async ({ file, printed }) => {
    expect(await node(consumer, file)).toBe(printed);
  });

  test('its types resolve under nodenext, pass the examples and refuse mistakes', async () => {
    writeFileSync(join(consumer, 'wrong.ts'), WRONG_TYPES);
    const compilerOptions = {
      module: 'nodenext',
      strict: true,
      checkJs: true,
      noEmit: true,
      types: [],
      lib: ['es2023', 'webworker'],
    };
    writeFileSync(join(consumer, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    expect(await node(consumer, join(projectRoot, 'node_modules/typescript/bin/tsc'))).toBe('');
  });
});
