import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium, expect, test } from '@playwright/test';
import { EXECUTABLE_NAME } from '../../build/packaging/configuration.js';
import { debianPackage } from '../../build/packaging/debian.js';
import { packageApp } from '../../build/packaging/package-app.js';
import { hasCommand } from '../../build/process.js';
import { findRuntime } from '../../build/runtime/find.js';

const PACKAGING_LIMIT_MS = 600_000;
const MODEL = `# Opened by a double click
param eps = 0.01
x' = y - x - x^2
eps*y' = x^2 - (1 + 2*eps)*y
x(0) = 1
y(0) = 1
time 0..2`;

let scratch: string;
let folder: string;
const executable = () => join(folder, EXECUTABLE_NAME);

test.skip(process.platform !== 'linux', 'The paths are those of the Linux app.');

test.beforeAll(async () => {
  test.setTimeout(PACKAGING_LIMIT_MS);
  // Outside the checkout, the app cannot borrow a module that its archive lacks.
  scratch = mkdtempSync(join(tmpdir(), 'mgt packagé-'));
  folder = await packageApp(await findRuntime({ allowCopy: true }), { installers: false, output: scratch });
});

test.afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

test('the packaged app is one archive, behind hardened fuses', async () => {
  expect(readdirSync(join(folder, 'resources'))).toEqual(['app.asar']);
  const wire = await getCurrentFuseWire(executable());
  const fuses = {
    RunAsNode: '0',
    EnableCookieEncryption: '0',
    EnableNodeOptionsEnvironmentVariable: '0',
    EnableNodeCliInspectArguments: '0',
    EnableEmbeddedAsarIntegrityValidation: '1',
    OnlyLoadAppFromAsar: '1',
    LoadBrowserProcessSpecificV8Snapshot: '0',
    GrantFileProtocolExtraPrivileges: '0',
  };
  for (const [name, state] of Object.entries(fuses))
    expect(String.fromCharCode(wire[FuseV1Options[name]]), name).toBe(state);
});

test('the Debian package holds the app, its command and its file types', () => {
  test.skip(!hasCommand('dpkg-deb'), 'It needs dpkg-deb.');
  const listing = execFileSync('dpkg-deb', ['--contents', debianPackage(folder, scratch)], {
    encoding: 'utf8',
  });
  expect(listing).toMatch(/^-rwsr-xr-x root\/root .*\/chrome-sandbox$/m);
  expect(listing).toMatch(/^-rw-r--r-- root\/root .*\/app\.asar$/m);
  expect(listing).toContain('./usr/bin/mgt-hmm-studio -> /opt/mgt-hmm-studio/mgt-hmm-studio');
  expect(listing).toContain('./usr/share/mime/packages/mgt-hmm-studio.xml');
  expect(listing).not.toMatch(/^d.{6}-/m);
});

test('the packaged app opens a model and compares schemes on its pool, deaf to the switches of Node', async () => {
  const model = join(scratch, 'my model.mgt');
  writeFileSync(model, MODEL);
  // Only the page can be driven, since the fuses shut out the inspector that Playwright's launcher needs.
  const args = [
    '--remote-debugging-port=0',
    '--inspect=0',
    `--user-data-dir=${join(scratch, 'data')}`,
    model,
  ];
  // A temporary folder cannot hold the sandbox helper that some systems want root to own.
  const app = spawn(executable(), ['--no-sandbox', ...args], {
    cwd: scratch,
    detached: true,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  const closed = once(app, 'close');
  let log = '';
  app.stderr.on('data', (chunk) => (log += chunk));
  try {
    await expect.poll(() => log).toMatch(/DevTools listening on \S+\n/);
    const browser = await chromium.connectOverCDP(/DevTools listening on (\S+)/.exec(log)[1]);
    const [context] = browser.contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await page.getByRole('button', { name: /^(Run|Compare schemes)$/ }).click();

    const table = page.getByRole('table', { name: 'Comparison of schemes' });
    await expect(table).toHaveAttribute('aria-busy', 'false');
    const errorOf = async (name: string) => {
      const row = table.getByRole('row').filter({ has: page.getByRole('rowheader', { name, exact: true }) });
      return Number((await row.getByRole('cell').first().innerText()).replace('<', ''));
    };
    const [plain, corrected, full] = await Promise.all(['HMM₀', 'HMM₀¹', 'Radau'].map(errorOf));
    expect(corrected).toBeLessThan(plain / 10);
    expect(full).toBeLessThan(corrected);
    expect(log).not.toContain('Debugger listening');
  } finally {
    // Its helper processes would go on writing to the folder.
    process.kill(-app.pid, 'SIGKILL');
    await closed;
  }
});
