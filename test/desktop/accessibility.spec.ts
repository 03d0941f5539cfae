import { expect, test } from '@playwright/test';
import axe from 'axe-core';
import { launchApp, type LaunchedApp } from './launch.js';

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];

test.beforeAll(async () => {
  ({ app, page } = await launchApp());
  await page.evaluate(axe.source);
});
// Leaves without the question about unsaved work.
test.afterAll(() => app.evaluate(({ app }) => app.exit()).catch(() => undefined));

/** In light and in dark. */
async function seriousFindings(): Promise<string[]> {
  const findings: string[] = [];
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate<axe.AxeResults>(
      "axe.run({ preload: false, resultTypes: ['violations'] })",
    );
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue;
      findings.push(
        ...nodes.map(({ html, failureSummary }) => `${colorScheme} ${id}: ${html} ${failureSummary}`),
      );
    }
  }
  return findings;
}

const go = (name: string) => page.getByRole('navigation').getByRole('button', { name }).first().click();

async function finishComparison(): Promise<void> {
  await go('Start');
  await page
    .getByRole('main')
    .getByRole('button', { name: /^Michaelis/ })
    .first()
    .click();
  await expect(page.getByText(/runs, up to date/)).toBeVisible();
}

test('the start screen', async () => {
  await expect(page.getByRole('button', { name: /^Michaelis/ }).first()).toBeVisible();
  expect(await seriousFindings()).toEqual([]);
});

test('a model, in each of its tabs and with a mistake', async () => {
  await go('Add a model');
  await page.getByRole('slider', { name: 'eps' }).press('ArrowRight');
  await page.getByRole('textbox', { name: 'Model text' }).pressSequentially('?');
  await expect(page.getByRole('alert')).toBeVisible();
  for (const [name, text] of [
    ['Explore', 'Solution'],
    ['Check', 'Separation'],
    ['Examples', 'Lorenz'],
  ]) {
    await page.getByRole('tab', { name }).click();
    await expect(page.getByRole('tabpanel')).toContainText(text);
    expect(await seriousFindings()).toEqual([]);
  }
});

test('an experiment with results, and its set-up unfolded', async () => {
  await finishComparison();
  const setUp = page.getByRole('complementary', { name: 'Set-up' });
  for (const name of ['Parameters', 'Parameter guide', 'More options', 'Notes']) {
    await setUp.getByRole('heading', { name }).click();
  }
  await setUp.getByRole('listitem', { name: 'HMM₀¹' }).getByText('automatic').click();
  await setUp.getByRole('button', { name: 'More settings' }).click();
  expect(await seriousFindings()).toEqual([]);
});

for (const [name, text] of [
  ['Side by side', 'What differs'],
  ['Language reference', 'Families'],
]) {
  test(name, async () => {
    await finishComparison();
    await go(name);
    await expect(page.getByRole('main')).toContainText(text);
    expect(await seriousFindings()).toEqual([]);
  });
}
