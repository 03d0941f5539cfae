import { expect, test } from '@playwright/test';
import { launchApp, type LaunchedApp } from './launch.js';

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];
let pageErrors: string[];

const region = (name: string | RegExp) => page.getByRole('region', { name });
const button = (name: string) => page.getByRole('button', { name, exact: true });
const table = () => page.getByRole('table', { name: 'Comparison of schemes' });
const plot = (name: string | RegExp) => region(name).getByRole('img', { name: /against/ });
const cells = (label: string) =>
  table()
    .getByRole('row')
    .filter({ has: page.getByRole('rowheader', { name: label, exact: true }) })
    .getByRole('cell');
const microSolves = async (label: string) => Number((await cells(label).nth(3).innerText()).replace(',', ''));

test.beforeEach(async () => {
  ({ app, page } = await launchApp());
  pageErrors = [];
  page.on('pageerror', (error) => pageErrors.push(error.message));
  await page
    .getByRole('button', { name: /^Cubic Chua circuit/ })
    .first()
    .click();
  await expect(region('Verdict')).toContainText('HMM₀¹ matches HMM₁', { timeout: 30_000 });
});

test.afterEach(async () => {
  await app.close();
  expect(pageErrors).toEqual([]);
});

test('the verdict, the ratios and the charts follow the measure of cost, and an edit greys them', async () => {
  await page.getByRole('group', { name: 'Measure of cost' }).getByText('Micro-solves').click();
  const ratio = (await microSolves('HMM₀¹')) / (await microSolves('HMM₁'));
  await expect(region('Verdict')).toContainText(`at ${Number(ratio.toFixed(2))} of its cost`);
  await expect(plot('Cost against time')).toHaveAccessibleName(/^Micro-solves/);
  await page.getByLabel('Baseline').selectOption('HMM₀¹');
  await expect(cells('HMM₁').nth(8)).toHaveText(`${(1 / ratio).toFixed(2)}×`);

  await table().getByRole('button', { name: 'End error' }).click();
  await expect(table().getByRole('rowheader').first()).toHaveText('Radau');
  await table().getByRole('button', { name: 'End error' }).click();
  await expect(table().getByRole('rowheader').first()).toHaveText('HMM₀');

  const error = await cells('HMM₀').first().innerText();
  await page.getByRole('textbox', { name: 'End time' }).fill('50');
  await expect(cells('HMM₀').last()).toHaveText('Stale');
  await expect(cells('HMM₀').first()).toHaveText(error);
  await expect(region('Verdict')).toContainText('before your edit');
});

test('a new experiment ranks by the max error, and the choice changes no run', async () => {
  const choice = (name: string) => page.getByRole('group', { name: 'Measure of error' }).getByText(name);
  await expect(choice('Max error')).toHaveAttribute('aria-pressed', 'true');
  await expect(plot('Work against precision')).toHaveAccessibleName(/^Max error/);
  const ratio = await cells('HMM₀').nth(7).innerText();
  await choice('End error').click();
  await expect(plot('Work against precision')).toHaveAccessibleName(/^Error at the end time/);
  await expect(plot('Error against time')).toHaveAccessibleName(/^Error of slow variables/);
  await expect(cells('HMM₀').nth(7)).not.toHaveText(ratio);
  await expect(page.getByText('6 runs, up to date')).toBeVisible();
});

test('a target error gives curves, and another target computes nothing', async () => {
  await page.getByRole('textbox', { name: 'End time' }).fill('5');
  await page.getByRole('textbox', { name: 'Target error' }).fill('1e-7');
  await button('Run').click();
  await expect(region('Verdict')).toContainText('At a max error of 1e-7', { timeout: 50_000 });
  await expect(page.getByRole('table', { name: 'Cost at the target error' })).toContainText('floor at');
  await expect(plot('Work against precision')).toHaveAccessibleName(/Target$/);
  await expect(plot('Levels of MGT')).toHaveAccessibleName(/F₀: .*δ₁: /);
  await page.getByRole('textbox', { name: 'Target error' }).fill('1e-4');
  await expect(region('Verdict')).toContainText('At a max error of 1e-4');
  await expect(page.getByText('6 runs, up to date')).toBeVisible();
});

test('runs stand side by side with linked zoom, and with what differs', async () => {
  await page.getByRole('navigation').getByText('Side by side').click();
  await expect(page.getByRole('row', { name: /\bRatio P\b/ })).toBeVisible();
  await page.getByRole('checkbox', { name: 'Radau' }).check();
  await expect(plot(/^Difference from A/)).toHaveAccessibleName(/B · HMM₀¹, C · Radau/);

  await expect(async () => {
    await plot(/^A · /).hover({ position: { x: 400, y: 50 } });
    await page.mouse.down();
    await plot(/^A · /).hover({ position: { x: 450, y: 50 } });
    await page.mouse.up();
    await expect(button('Reset zoom')).toHaveCount(4, { timeout: 1000 });
  }).toPass({ timeout: 10_000 });
  await expect(async () => {
    await plot(/^B · /).hover({ position: { x: 110, y: 50 } });
    expect(Number(/t = (\S+)/.exec(await region(/^B · /).innerText())?.[1])).toBeGreaterThan(20);
  }).toPass({ timeout: 10_000 });
  await plot(/^B · /).press('Escape');
  await expect(button('Reset zoom')).toHaveCount(0);
});
