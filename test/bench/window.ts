// `npm run bench:window`: how quickly the window answers. Without a display, run it under `xvfb-run`.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { findRuntime } from '../../build/runtime/find.js';
import { withExperiment } from '../../src-main/projects/experiments.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { solve } from '../../src-worker/run/solve.js';
import { launchApp } from '../desktop/launch.js';
import { answerDialogs, chooseFromMenu } from '../desktop/native.js';

const report = (what: string, ms: number, target: number) =>
  console.log(`${what.padEnd(46)}${ms.toFixed(0).padStart(6)} ms   target ${target} ms`);
const waitForText = (page: Page, text: string) =>
  page.waitForFunction((wanted) => document.body.textContent.includes(wanted), text, { timeout: 300_000 });

async function writeLargeProject(path: string) {
  const experiment = {
    model: readFileSync('examples/enzyme.mgt', 'utf8'),
    schemes: ['hmm0', 'hmm0+1', 'hmm1', 'hmm2'].map((scheme) => ({ scheme })),
    sweeps: [{ name: 'eps', values: '0.002..0.02:250:log' }],
  };
  const results = new Map();
  for (const { key, referenceKey, spec } of planExperiment(experiment)) {
    results.set(key, solve({ ...spec, repeat: 0 }));
    if (!results.has(referenceKey)) results.set(referenceKey, solveReference(spec.problem));
  }
  const project = withExperiment({ models: [], experiments: [] }, 'Sweep', experiment);
  await writeProject(path, { project, results }, 'absent');
}

const folder = mkdtempSync(join(tmpdir(), 'mgt-bench-'));
const path = join(folder, 'large.mgtproj');
await writeLargeProject(path);

// A download of the runtime is no part of a launch.
await findRuntime({ allowCopy: true });
const launched = performance.now();
const { app, page } = await launchApp();
try {
  await waitForText(page, 'Cubic Chua circuit');
  report('From launch to a usable start screen', performance.now() - launched, 2000);

  await page
    .getByRole('button', { name: /^Cubic Chua circuit/ })
    .first()
    .click();
  await waitForText(page, 'up to date');
  await page.getByLabel('Add a sweep').selectOption('eps');
  await page.getByLabel('Values of eps').fill('0.005..0.02:25');
  await expect(page.getByText(/of \d{3} runs to compute/)).toBeVisible();
  // The longest gap between the ticks of a 5 ms timer, in the page and in the main process.
  const watch = `globalThis.stall = 0; { let last = performance.now();
    setInterval(() => { const now = performance.now(); stall = Math.max(stall, now - last - 5); last = now; }, 5); } 0`;
  await page.evaluate(watch);
  await app.evaluate((_, code) => (0, eval)(code), watch);
  await page.keyboard.press('ControlOrMeta+Enter');
  await waitForText(page, 'up to date');
  report('Longest stall of the page, pool full', await page.evaluate('stall'), 100);
  report(
    'Longest stall of the main process, pool full',
    await app.evaluate(() => Reflect.get(globalThis, 'stall')),
    100,
  );

  await answerDialogs(app, { path });
  const start = performance.now();
  await chooseFromMenu(app, 'open');
  await waitForText(page, '1,000 runs, up to date');
  report('Opening a project of 1,000 runs', performance.now() - start, 2000);
} finally {
  await app.close();
  rmSync(folder, { recursive: true });
}
