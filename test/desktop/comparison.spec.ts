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
const row = (label: string) => tableRow('Comparison of schemes', label);
const section = (name: string) => page.getByRole('heading', { name, exact: true });
const stateMark = (state: string) => page.getByRole('navigation').getByRole('img', { name: state });
const tableRow = (table: string, label: string) =>
  page
    .getByRole('table', { name: table })
    .getByRole('row')
    .filter({ has: page.getByRole('rowheader', { name: label, exact: true }) });

async function typeModel(text: string) {
  await button('New model').or(button('Edit the model')).click();
  await editor().click();
  await page.keyboard.press('ControlOrMeta+A');
  // Typing over coloured text makes Chromium try an inline style, which the content policy refuses and logs.
  await page.keyboard.press('Backspace');
  await page.keyboard.insertText(text);
}

async function runToEnd() {
  await button('Run').or(button('Compare schemes')).click();
  await expect(page.getByRole('table', { name: 'Comparison of schemes' })).toHaveAttribute(
    'aria-busy',
    'false',
  );
}

async function numbers(label: string) {
  const [, error, , microSolves] = await row(label).getByRole('cell').allInnerTexts();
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
    await trajectories.getByLabel('Variables to plot').click();
    await page.getByLabel('Find a variable').fill(name);
    await page.keyboard.press('Shift+Enter');
    await expect(async () => {
      await trajectories
        .getByRole('img')
        .first()
        .hover({ position: { x: 150 * rate, y: 90 } });
      const readout = await trajectories.innerText();
      const t = Number(/t = (\S+)/.exec(readout)?.[1]);
      expect(t).toBeGreaterThan(0.1);
      expect(Number(/Reference\s+(\d\S*)/.exec(readout)?.[1])).toBeCloseTo(Math.exp(-rate * t), 5);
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
  await button('Compare schemes').click();
  await expect(page.getByRole('alert')).toContainText('epz');
  await expect(stateMark('stale')).toBeVisible();
  expect(await numbers('HMM₀')).toEqual(before);

  await button('Edit the model').click();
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
  await button('Compare schemes').click();
  const statusBar = page.getByRole('contentinfo');
  await expect(statusBar).toContainText('threads at work');
  await statusBar.getByRole('button', { name: 'Cancel' }).click();
  await expect(row('Radau')).toContainText('Cancelled');
  await expect(statusBar).toHaveText('Ready');

  await typeModel(KAPS);
  await runToEnd();
  await page.getByLabel('Add a scheme').fill('hmm2+1');
  await page.keyboard.press('Enter');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(async () => (await numbers('HMM₂¹')).error).toBeLessThan(1e-4);
});

test('a setting is judged in place, leaves only its own run stale, and reaches the solver', async () => {
  await typeModel(KAPS);
  await runToEnd();
  await page.getByLabel('Add a common scheme').selectOption('rk4');
  await page.getByRole('listitem', { name: 'RK4' }).getByText('automatic').click();
  await page.getByLabel('Step Δt').fill('-1');
  await expect(page.getByLabel('Step Δt')).toHaveAccessibleDescription(/must be a positive number/);

  await page.getByLabel('Step Δt').fill('eps/5');
  await expect(page.getByText('1 of 7 runs to compute')).toBeVisible();
  await runToEnd();
  await expect(row('RK4').getByRole('cell').nth(5)).toHaveText('1,000');
  await expect(stateMark('done')).toBeVisible();
});

test('a study goes from the start screen to its verdicts', async () => {
  await page.getByRole('button', { name: /^Enzyme kinetics: two corrections/ }).click();
  await expect(section('9 of the paper’s 9 claims hold')).toBeVisible({ timeout: 30_000 });

  await page.getByRole('textbox', { name: 'End time' }).fill('1');
  await runToEnd();
  await expect(page.getByRole('cell', { name: 'Not measured' })).toHaveCount(9);
});

test('a model of one variable has no phase plane, and a large sweep of a setting is named and timed once', async () => {
  await typeModel("n' = n*(1 - n)\nn(0) = 0.1\ntime 0..5");
  await runToEnd();
  await expect(page.getByRole('region', { name: 'Cost against time' })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Phase plane' })).toHaveCount(0);
  await page.getByLabel('Add a sweep').selectOption('tol');
  await page.getByLabel('Values of Tolerance').fill('1e-7..1e-3:51:log');
  await expect(
    page.getByText('of 102 runs to compute').or(page.getByText(/^102 runs to compute/)),
  ).toBeVisible();
  await runToEnd();
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('Each run was timed once');
  await expect(page.getByRole('region', { name: 'Error against Tolerance' })).toBeVisible();
});

test('a sweep shows the observed order beside the predicted one', async () => {
  await typeModel(KAPS);
  await runToEnd();
  await page.getByLabel('Add a sweep').selectOption('eps');
  await page.getByLabel('Values of eps').fill('0.01..0.0025:3:log');
  await expect(page.getByText('of 18 runs to compute')).toBeVisible();
  await runToEnd();
  const [observed, predicted] = await tableRow('Orders', 'HMM₀').getByRole('cell').allInnerTexts();
  expect(predicted).toBe('1');
  expect(Math.abs(Number(observed) - 1)).toBeLessThan(0.25);
});

test('the guide’s proposal is applied and run in one click', async () => {
  await typeModel(KAPS);
  await runToEnd();
  await section('Parameter guide').click();
  await page.getByLabel('Order wanted in ε').selectOption('3');
  const step = await page.getByLabel('Proposed settings').locator('dd').last().innerText();
  const apply = page.getByRole('button', { name: /^Apply/ });
  const [, label] = (await apply.innerText()).split(' ');
  await apply.click();
  await expect(row(label).getByRole('cell').nth(4)).toHaveText(step);
  await expect.poll(async () => (await numbers(label)).error).toBeLessThan((await numbers('HMM₁')).error);
});

test('a fold is a failure with its time and cause', async () => {
  // The manifold y = √x ends at t = 1.
  await typeModel("param eps = 0.001\nx' = -1\neps*y' = x - y^2\nx(0) = 1\ny(0) = 1\ntime 0..2");
  await runToEnd();
  await expect(row('HMM₀')).toContainText('Failed');
  await expect(page.getByRole('alert').filter({ hasText: 'HMM₀' }).first()).toContainText(
    /At t = (0\.9|1).*fold/,
  );
  await expect(stateMark('failed')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Slow manifold' })).toBeVisible();
});
