import { readFileSync } from 'node:fs';
import { expect, test, type Locator } from '@playwright/test';
import { launchApp, type LaunchedApp } from './launch.js';
import { chooseFromMenu } from './native.js';

const PLANAR =
  "param eps = 0.08\neps*v' = v - v^3/3 - w + 0.5\nw' = v + 0.7 - 0.8*w\nv(0) = 0\nw(0) = 0\ntime 0..8";

let launched: LaunchedApp;
const complaints: string[] = [];

test.beforeAll(async () => {
  launched = await launchApp();
  launched.page.on('pageerror', ({ message }) => complaints.push(message));
});
test.afterEach(() => expect(complaints.splice(0)).toEqual([]));
test.afterAll(() => launched.app.evaluate(({ app }) => app.exit()).catch(() => undefined));

const button = (name: string | RegExp) => launched.page.getByRole('button', { name, exact: true });
const region = (name: string) => launched.page.getByRole('region', { name, exact: true });
const text = () => launched.page.getByRole('textbox', { name: 'Model text' });
const legendOf = (card: Locator) => card.getByRole('group', { name: 'Curves shown' }).getByRole('button');

async function write(model: string): Promise<void> {
  await button('Add a model').click();
  await text().press('ControlOrMeta+A');
  await text().press('Backspace');
  await launched.page.keyboard.insertText(model);
}

test('a click in the phase plane chooses the start', async () => {
  const { page } = launched;
  await write(PLANAR);
  const live = region('Solution');
  await live.getByLabel('Plot against').selectOption('v');
  await expect(legendOf(live)).toHaveText(['Trajectory', 'Start', 'v′ = 0', 'w′ = 0']);
  const trial = live.getByRole('group', { name: 'Initial values on trial' });
  const clickUpperLeft = () =>
    expect(async () => {
      await live
        .getByRole('img')
        .first()
        .click({ position: { x: 120, y: 30 } });
      await expect(trial).toContainText(/v\(0\) = -\d.*w\(0\) = 1\.\d/, { timeout: 1000 });
    }).toPass();
  await clickUpperLeft();
  await trial.getByRole('button', { name: 'Reset' }).click();
  await expect(trial).toBeHidden();
  await clickUpperLeft();
  await trial.getByRole('button', { name: 'Keep' }).click();
  await expect(text()).toContainText(/v\(0\) = -\d/);
  await expect(trial).toBeHidden();

  await button('Compare schemes').click();
  const plane = region('Phase plane');
  await expect(page.getByText('runs, up to date')).toBeVisible({ timeout: 30_000 });
  await expect(plane.getByRole('button', { name: 'v′ = 0' })).toBeVisible();
  await plane.getByRole('img').first().click();
  const start = page.getByText(/This experiment sets .*v\(0\) = -?\d/);
  await expect(start).toBeVisible();
  await expect(page.getByText('runs, up to date')).toBeVisible({ timeout: 30_000 });
  await chooseFromMenu(launched.app, 'undo');
  await expect(start).toBeHidden();
});

test('variables are picked by keyboard, and drawn on a logarithmic axis', async () => {
  const { page } = launched;
  await write(readFileSync('examples/pollu.mgt', 'utf8'));
  await expect(button('Variables to plot: 6 variables')).toBeVisible();
  await button('Compare schemes').click();
  const card = region('Trajectories');
  await expect(page.getByText('runs, up to date')).toBeVisible({ timeout: 60_000 });
  await button(/^Variables to plot/).press('Enter');
  for (const [name, key] of [
    ['o3', 'Shift+Enter'],
    ['no2', 'Enter'],
    ['oh', 'Enter'],
  ]) {
    await page.keyboard.type(name);
    await page.keyboard.press(key);
    if (key === 'Enter') continue;
    await expect(page.getByLabel('Find a variable')).toBeHidden();
    await button(/^Variables to plot/).press('Enter');
  }
  await page.keyboard.press('Escape');
  await expect(legendOf(card)).toHaveText([/^o3$/i, /^no2$/i, /^oh$/i]);
  await card.getByRole('button', { name: 'Log' }).click();
  await expect(card).toContainText('Zero and negative values are left out.');
  await expect(card.getByLabel('Scheme to plot')).toBeVisible();
});
