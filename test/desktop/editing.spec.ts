import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { launchApp, type LaunchedApp } from './launch.js';
import { answerDialogs, chooseFromMenu } from './native.js';

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];
let folder: string;

test.beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'mgt-editing-'))));
test.afterEach(async () => {
  await app.evaluate(({ app }) => app.exit()).catch(() => undefined);
  rmSync(folder, { recursive: true, force: true });
});

const button = (name: string) => page.getByRole('button', { name, exact: true });
const field = (name: string) => page.getByRole('textbox', { name, exact: true });
const rows = () => page.getByRole('navigation').getByRole('listitem').locator('.truncate');
const highlighted = () => page.getByRole('navigation').locator('[aria-current] .truncate');
const upToDate = (runs: number) => expect(page.getByText(`${runs} runs, up to date`)).toBeVisible();

async function launchWith(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  ({ app, page } = await launchApp({ args: [join(folder, name)] }));
  await expect(field('Model text')).toBeVisible();
}

const BINDING =
  "param eps = 0.01, a = 1, b = 3*a\nx' = -a*y\neps*y' = x - b*y\nx(0) = 1\ny(0) = 0\ntime 0..1";

test('a name that is typed while runs finish, and never confirmed, is saved on quitting', async () => {
  await launchWith('Binding.mgt', BINDING);
  await button('Compare schemes').click();
  await field('Name of the experiment').selectText();
  await page.keyboard.type('Epsilon ');
  await upToDate(6);
  await page.keyboard.type('sweep ');
  await chooseFromMenu(app, 'runAll');
  await page.keyboard.type('for figure 3', { delay: 20 });
  await expect(field('Name of the experiment')).toHaveValue('Epsilon sweep for figure 3');

  const path = join(folder, 'saved.mgtproj');
  await answerDialogs(app, { buttons: ['Save'], path });
  const closed = app.waitForEvent('close');
  await app.evaluate(({ app }) => app.quit());
  await closed;
  const saved = strFromU8(unzipSync(readFileSync(path))['project.json']);
  expect(saved).toContain('"Epsilon sweep for figure 3"');
});

test('F2 and Delete act on the highlighted row, however it came to be so', async () => {
  await launchWith('Binding.mgt', BINDING);
  await rows().first().click();
  async function renameTo(name: string, before: string) {
    await expect(highlighted()).toHaveText(before);
    await page.keyboard.press('F2');
    await expect(field('New name')).toHaveValue(before);
    await page.keyboard.type(`${name}\n`);
  }
  await chooseFromMenu(app, 'duplicate');
  await renameTo('Second', 'Binding copy');
  await chooseFromMenu(app, 'newExperiment');
  await renameTo('Trial', 'Second');
  await chooseFromMenu(app, 'next');
  await renameTo('Second', 'Binding');
  await expect(rows()).toHaveText(['Trial', 'Second 2', 'Second']);

  await page.keyboard.press('F2');
  await page.keyboard.type('Slip');
  await page.keyboard.press('Escape');
  await page.keyboard.press('ArrowUp');
  await expect(highlighted()).toHaveText('Trial');
  await chooseFromMenu(app, 'duplicate');
  await expect(highlighted()).toHaveText('Trial copy');
  await page.keyboard.press('Delete');
  await expect(rows()).toHaveText(['Trial', 'Second 2', 'Second']);
});

test('Compare schemes takes the values on the screen, and Keep says what it replaces', async () => {
  await launchWith('Binding.mgt', BINDING);
  await field('Value of b').fill('seven');
  await button('Compare schemes').click();
  await expect(field('Value of b')).toBeFocused();
  await field('Value of b').fill('7');
  await page.keyboard.press('ControlOrMeta+Enter');
  await upToDate(6);
  await expect(page.getByText('This experiment sets b = 7 (model: 3).')).toBeVisible();

  await button('Edit the model').click();
  await expect(field('Value of b')).toHaveValue('7');
  await field('Value of b').fill('5');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Keeping replaces b = 3*a with a number')).toBeVisible();
  await button('Keep as a number').click();
  await page.keyboard.press('ControlOrMeta+Enter');
  await upToDate(6);
  await expect(rows()).toHaveText(['Binding, b = 7', 'Binding', 'Binding']);
  await expect(page.getByText('This experiment sets')).toHaveCount(0);
});

test('an import gains the reduced schemes once its fast variables are accepted', async () => {
  await launchWith('relax.ode', "par k=200\nx'=-y\ny'=k*(sin(x)-y)\ninit x=1,y=0\n@ total=3\ndone\n");
  await button('Compare schemes').click();
  await upToDate(2);
  await button('Edit the model').click();
  await page.getByRole('tab', { name: 'Check' }).click();
  await button('Make y fast').click();
  await button('Compare schemes').click();
  await upToDate(6);
  await expect(page.getByRole('table', { name: 'Comparison of schemes' })).toContainText('HMM₀¹');
});
