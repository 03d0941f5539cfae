import { expect, test } from '@playwright/test';
import { launchApp, type LaunchedApp } from './launch.js';

// Kaps' problem, whose solution is x = exp(−t), y = exp(−2t).
const EPS = 0.01;
const KAPS = `# Kaps
param eps = ${EPS}
x' = y - x - x^2
eps*y' = x^2 - (1 + 2*eps)*y
x(0) = 1
y(0) = 1
time 0..2`;

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];
let pageErrors: string[];

test.beforeEach(async () => {
  ({ app, page } = await launchApp());
  pageErrors = [];
  page.on('pageerror', (error) => pageErrors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && pageErrors.push(message.text()));
});

test.afterEach(async () => {
  await app.close();
  expect(pageErrors).toEqual([]);
});

const editor = () => page.getByRole('textbox', { name: 'Model text' });
const button = (name: string) => page.getByRole('button', { name, exact: true });
const row = (label: string) =>
  page.getByRole('row').filter({ has: page.getByRole('rowheader', { name: label, exact: true }) });

async function typeModel(text: string) {
  await editor().click();
  await page.keyboard.press('ControlOrMeta+A');
  // Typing over coloured text makes Chromium try an inline style, which the content policy refuses and logs.
  await page.keyboard.press('Backspace');
  await page.keyboard.insertText(text);
}

async function runToEnd() {
  await button('Run').click();
  await expect(page.getByRole('table', { name: 'Comparison of schemes' })).toHaveAttribute(
    'aria-busy',
    'false',
  );
}

async function numbers(label: string) {
  const [error, , microSolves] = await row(label).getByRole('cell').allInnerTexts();
  const toNumber = (text: string) => Number(text.replace(/[<,]/g, ''));
  return { error: toNumber(error), microSolves: toNumber(microSolves) };
}

test('a typed model gives the numbers of its exact solution', async () => {
  await typeModel(KAPS);
  await runToEnd();
  const [hmm0, multigrid, hmm1, radau] = await Promise.all(['HMM₀', 'HMM₀¹', 'HMM₁', 'Radau'].map(numbers));

  // HMM₀ solves x' = −x − c·x². Its initial layer, which follows the full system, removes a little of that error.
  const c = (2 * EPS) / (1 + 2 * EPS);
  const exact = Math.exp(-2);
  const reducedError = exact - exact / (1 + c * (1 - exact));
  expect(hmm0.error / reducedError).toBeGreaterThan(0.7);
  expect(hmm0.error / reducedError).toBeLessThan(1.05);
  expect(multigrid.error).toBeLessThan(hmm0.error / 10);
  expect(multigrid.microSolves).toBeLessThan(hmm1.microSolves);
  expect(radau.error).toBeLessThan(1e-5);

  const trajectories = page.getByRole('region', { name: 'Trajectories' });
  for (const [name, rate] of [
    ['x', 1],
    ['y', 2],
  ] as const) {
    await trajectories.getByLabel('Variable to plot').selectOption(name);
    await trajectories
      .getByRole('img')
      .first()
      .hover({ position: { x: 200 * rate, y: 90 } });
    await expect(async () => {
      const readout = await trajectories.innerText();
      const t = Number(/t = (\S+)/.exec(readout)?.[1]);
      expect(t).toBeGreaterThan(0.1);
      expect(Number(/Reference\s+(\S+)/.exec(readout)?.[1])).toBeCloseTo(Math.exp(-rate * t), 5);
    }).toPass({ timeout: 10_000 });
  }
  for (const name of ['Error against time', 'Cost against time']) {
    const chart = page.getByRole('region', { name }).getByRole('img', { name: /HMM₀, HMM₀¹, HMM₁/ });
    await expect(chart.locator('canvas')).toBeVisible();
  }
});

test('a mistake is marked at its place, and earlier results and text survive it', async () => {
  await typeModel(KAPS);
  await runToEnd();
  const before = await numbers('HMM₀');

  await typeModel(KAPS.replace('2*eps', '2*epz'));
  await expect(page.getByRole('alert')).toContainText('Line 4, column 23');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('epz');
  await button('Run').click();
  await expect(page.getByRole('alert')).toHaveCount(2);
  await expect(page.getByText('The set-up has changed')).toBeVisible();
  expect(await numbers('HMM₀')).toEqual(before);

  await page.getByLabel('Choose a model').selectOption('chua');
  await expect(editor()).toContainText('diode');
  await page.getByLabel('Choose a model').selectOption('');
  await expect(editor()).toContainText('epz');
});

test('a run that blows up is a failure with its time', async () => {
  await typeModel("param eps = 0.001\nx' = y^2\neps*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..2");
  await runToEnd();
  await expect(row('HMM₀')).toContainText('Failed');
  await expect(page.getByRole('alert').filter({ hasText: 'HMM₀' }).first()).toContainText(/At t = (0\.9|1)/);
});

test('Cancel ends a long run, and the next one works', async () => {
  await typeModel("param eps = 0.01\nx' = cos(t) - y\neps*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..1e7");
  await button('Run').click();
  const statusBar = page.getByRole('contentinfo');
  await expect(statusBar).toContainText('threads at work');
  await statusBar.getByRole('button', { name: 'Cancel' }).click();
  await expect(row('Radau')).toContainText('Cancelled');
  await expect(statusBar).toHaveText('Ready');

  await typeModel(KAPS);
  await page.getByLabel('Add a scheme').fill('hmm2+1');
  await page.keyboard.press('Enter');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(async () => (await numbers('HMM₂¹')).error).toBeLessThan(1e-4);
});

test('a setting reaches the solver, and one that is no number is refused', async () => {
  await typeModel(KAPS);
  await page.getByRole('button', { name: 'RK4' }).click();
  await page.getByText('Settings: automatic').click();
  await page.getByLabel('Step Δt').fill('0,002');
  await button('Run').click();
  await expect(page.getByRole('alert')).toContainText(/dt|Δt/);

  await page.getByLabel('Step Δt').fill('0.002');
  await runToEnd();
  await expect(row('RK4').getByRole('cell').nth(3)).toHaveText('1,000');
});
