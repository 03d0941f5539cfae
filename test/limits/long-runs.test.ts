import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cliPath } from '../support/built.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const TIME_MS = 120_000;
const path = join(temporaryFolder(), 'oscillators.mgt');
writeFileSync(path, "index k = 1..200\nx[k]' = y[k]\ny[k]' = -x[k]\nx[k](0) = 1\ny[k](0) = 0\ntime 0..5e6");

async function firstWarning(...flags) {
  const child = spawn(process.execPath, [cliPath, 'run', path, '--scheme', 'rk4', ...flags]);
  onTestFinished(() => void child.kill('SIGKILL'));
  return String(await once(child.stderr, 'data'));
}

test('a run of many hours says so in a log', { timeout: TIME_MS }, async () => {
  const warning = await firstWarning('--dt', '1e-5', '--no-reference');
  expect(warning).toMatch(/^warning: At its present pace this will take about [\d,]+ (h|days)/);
  expect(warning).not.toContain('reference');
});

test('a slow reference is named, with the flag that leaves it out', { timeout: TIME_MS }, async () => {
  expect(await firstWarning('--dt', '1', '--threads', '1')).toContain('--no-reference');
});
