import { expect, test } from '@playwright/test';
import { launchApp } from './launch.js';

test('the smallest window shows status and titles, and side by side keeps its view', async () => {
  const { app, page } = await launchApp();
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(960, 600));
  await page.getByRole('button', { name: /^FitzHugh/ }).click();
  const table = page.getByRole('table', { name: 'Comparison of schemes' });
  await expect(table).toHaveAttribute('aria-busy', 'false', { timeout: 30_000 });
  await expect(table.getByRole('columnheader', { name: 'Status' })).toBeInViewport({ ratio: 0.95 });
  const plane = page.getByRole('region', { name: 'Phase plane' });
  await expect(plane.getByLabel('Vertical variable')).toHaveValue('v');
  expect(await plane.getByRole('heading').evaluate((title) => title.scrollWidth - title.clientWidth)).toBe(0);

  const sideBySide = page.getByRole('navigation').getByText('Side by side');
  await sideBySide.click();
  await page.getByLabel('Variable to compare').selectOption('v');
  await page
    .getByRole('img', { name: /^v against t/ })
    .first()
    .press('+');
  await page.getByRole('navigation').getByText('Start', { exact: true }).click();
  await sideBySide.click();
  await expect(page.getByLabel('Variable to compare')).toHaveValue('v');
  await expect(button('Reset zoom').first()).toBeVisible();
  for (const index of [2, 3, 4, 5]) await page.getByRole('checkbox').nth(index).check();
  const differences = page.getByRole('group', { name: 'Results and set-ups' });
  expect(await differences.evaluate((rows) => rows.scrollWidth - rows.clientWidth)).toBe(0);
  await app.close();
});

test('the live plot shows the warnings of its solve', async () => {
  const { app, page } = await launchApp();
  await page.getByRole('button', { name: 'New model', exact: true }).click();
  await page.getByRole('textbox', { name: 'Model text' }).click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('Backspace');
  await page.keyboard.insertText("x' = -x\nq = sqrt(x - 0.5)\nx(0) = 1\ntime 0..2");
  await expect(page.locator('.live').getByText(/At t = 0\.\d+.*\bq\b/)).toBeVisible({ timeout: 8000 });
  await app.close();
});
