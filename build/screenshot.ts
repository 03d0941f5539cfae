// `npm run screenshot`: the README's picture of the window. Without a display, run it under `xvfb-run`.
import { expect } from '@playwright/test';
import { launchApp } from '../test/desktop/launch.js';

const TARGET = 'docs/figures/window.png';
const SIZE = { width: 1600, height: 1250 };
/** Charts are drawn one after another, once the results are in. */
const DRAWING_MS = 1000;

const { app, page } = await launchApp();
try {
  await page.setViewportSize(SIZE);
  await page.emulateMedia({ colorScheme: 'light' });
  await page.getByRole('button', { name: 'Compare at equal error' }).click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('cost', { timeout: 120_000 });
  await page.mouse.move(0, 0);
  await page.waitForTimeout(DRAWING_MS);
  await page.screenshot({ path: TARGET });
  console.log(`Wrote ${TARGET}.`);
} finally {
  await app.close();
}
