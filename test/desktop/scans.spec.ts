import { expect, test } from '@playwright/test';
import { launchApp, type LaunchedApp } from './launch.js';

let launched: LaunchedApp;

test.beforeAll(async () => void (launched = await launchApp()));
test.afterAll(() => launched.app.evaluate(({ app }) => app.exit()).catch(() => undefined));

const button = (name: string) => launched.page.getByRole('button', { name, exact: true }).first();
const field = (name: string) => launched.page.getByRole('textbox', { name, exact: true });
async function enter(name: string, text: string): Promise<void> {
  await field(name).fill(text);
  await field(name).press('Enter');
}

test('a scan keeps no curves, yet has every error, and a click opens a point', async () => {
  const { page } = launched;
  await button('Add a model').click();
  await field('Model text').press('Control+A');
  await page.keyboard.insertText("param k = 1\nx' = -k*x\nx(0) = 1\ntime 0..4");
  await expect(page.getByRole('slider')).toHaveAccessibleName(/k/);
  await page.getByRole('button', { name: /^Compare schemes/ }).click();
  await page.getByLabel('Add a measure').selectOption('integral');
  await enter('Measure 1', 'area = integral(x)');
  await page.getByLabel('Add a sweep').selectOption('k');
  await enter('Values of k', '1..2:101');
  await page.getByRole('button', { name: /^Run/ }).click();
  const measures = page.getByRole('table', { name: 'Measures' });
  await expect(measures).toContainText((1 - Math.exp(-4)).toFixed(6));
  await expect(page.getByText(/runs? to compute/)).toBeHidden({ timeout: 60_000 });

  const scan = page.getByRole('region', { name: /area against k/ });
  const { width, height } = await scan.boundingBox();
  await scan.click({ position: { x: width / 2, y: height / 2 } });
  const k = Number(
    await page
      .getByRole('combobox', { name: /\bk$/ })
      .first()
      .evaluate((menu) => menu.selectedOptions[0].text),
  );
  expect(k).toBeCloseTo(1.5, 0);
  await expect(measures).toContainText(((1 - Math.exp(-4 * k)) / k).toFixed(5).slice(0, -1));
  await expect(
    page
      .getByRole('region', { name: /^Trajector/ })
      .locator('canvas')
      .first(),
  ).toBeAttached();
});
