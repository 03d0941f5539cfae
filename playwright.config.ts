import { basename, join } from 'node:path';
import { defineConfig } from '@playwright/test';
import { isCi } from './build/launch/decisions.js';
import { outDir } from './build/paths.js';

const ci = isCi(process.env);
process.env.MGT_SKIP_TIMING ??= '1';

export default defineConfig({
  testDir: 'test/desktop',
  testMatch: '**/*.spec.ts',
  outputDir: join('test-results', basename(outDir)),
  // Each app has a thread pool of its own, and the windows would take the focus from each other.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: ci,
  reporter: ci ? [['list'], ['./build/no-skips-reporter.ts']] : 'list',
});
