import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../../build/paths.js';

const require = createRequire(import.meta.url);

test.each([
  ['test', 0],
  ['test.skip', 1],
])('a Playwright run with one %s exits with %i', (call, code) => {
  const cwd = mkdtempSync(join(tmpdir(), 'mgt-skips-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const playwright = JSON.stringify(require.resolve('@playwright/test'));
  writeFileSync(
    join(cwd, 'one.spec.cjs'),
    `const { test } = require(${playwright}); ${call}('one', () => {});`,
  );
  const reporter = join(projectRoot, 'build', 'no-skips-reporter.ts');
  const args = [require.resolve('@playwright/test/cli'), 'test', `--reporter=${reporter}`];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect(stderr.includes('Skipped, which in CI is a failure: one')).toBe(code === 1);
  expect(status).toBe(code);
});
