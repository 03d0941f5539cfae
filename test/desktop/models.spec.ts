import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { launchApp, type LaunchedApp } from './launch.js';

const RAMP =
  "param eps = 0.01, speed = 4/2 # per second\nx' = speed\neps*y' = x - y\nx(0) = 0\ny(0) = 0\ntime 0..3";

let launched: LaunchedApp;
const complaints: string[] = [];

test.beforeAll(async () => {
  launched = await launchApp();
  launched.page.on('pageerror', ({ message }) => complaints.push(message));
  launched.page.on('console', (entry) => entry.type() === 'error' && complaints.push(entry.text()));
});
test.beforeEach(() => button('Add a model').click());
test.afterEach(() => expect(complaints.splice(0)).toEqual([]));
// Leaves without the question about unsaved work.
test.afterAll(() => launched.app.evaluate(({ app }) => app.exit()).catch(() => undefined));

const button = (name: string) => launched.page.getByRole('button', { name, exact: true });
const field = (name: string) => launched.page.getByRole('textbox', { name, exact: true });
const region = (name: string) => launched.page.getByRole('region', { name, exact: true });

async function write(text: string): Promise<void> {
  await field('Model text').press('ControlOrMeta+A');
  await field('Model text').press('Backspace');
  await launched.page.keyboard.insertText(text);
}

/** The slope of x, as the plot's tooltip gives it. */
async function plottedSpeed(): Promise<number> {
  const plot = region('Solution').getByRole('img', { name: /against t/ });
  await plot.hover({ position: { x: 100, y: 100 } });
  await plot.hover();
  const [, t, x] = /t = (\S+)[^]*?x\s+(\S+)/.exec((await plot.innerText()).replaceAll('−', '-')) ?? [];
  return Number(x) / Number(t);
}

test('equations are typeset in their own font, with the fast ones marked', async () => {
  await write("param alpha = 1\nfast v\nv' = alpha/(1 + w^2) - v\nw' = v");
  const rows = region('Equations').getByRole('listitem');
  await expect(rows.first().locator('mfrac')).toContainText('α1+w2');
  await expect(rows).toHaveText([/fast$/, /slow$/]);
  const fonts = "[...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family)";
  await expect.poll(() => launched.page.evaluate(fonts)).toContain('KaTeX_Math');
});

test('a slider is a trial until it is kept', async () => {
  await write(RAMP);
  await expect.poll(plottedSpeed).toBeCloseTo(2, 2);
  await launched.page.getByRole('slider', { name: 'speed' }).press('End');
  await expect.poll(plottedSpeed).toBeCloseTo(5, 2);
  await expect(field('Model text')).toContainText('speed = 4/2');
  await button('Reset').click();
  await expect.poll(plottedSpeed).toBeCloseTo(2, 2);

  await field('Value of speed').fill('-3/2');
  await field('Value of speed').press('Enter');
  await expect.poll(plottedSpeed).toBeCloseTo(-1.5, 2);
  await button('Keep').click();
  await expect(field('Model text')).toContainText('eps = 0.01, speed = -1.5 # per second');
  await expect(button('Reset')).toBeDisabled();
});

test('the model’s names are completed by Tab, and never by Enter', async () => {
  const { page } = launched;
  await write(RAMP);
  await expect(field('Value of speed')).toBeVisible();
  await page.keyboard.type('\nq = spe');
  await expect(page.getByRole('option', { name: /^speed/ })).toBeVisible();
  await page.keyboard.press('Tab');
  await expect(field('Model text')).toContainText('q = speed');
  await page.keyboard.type('*si');
  await expect(page.getByRole('option', { name: /^sinh/ })).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('si');
});

test('a mistake that shows only on compiling is marked too', async () => {
  await write("index k = 1..3\nu[k]' = u[k+1]\nu[k](0) = 1");
  await expect(launched.page.getByRole('alert')).toContainText('Line 2, column 9');
  await expect(launched.page.locator('.cm-lintRange-error')).toHaveText('u');
});

test('a model file is opened, and saved as it was', async () => {
  const [source, copy] = ['ramp.mgt', 'copy.mgt'].map((name) => join(launched.userData, name));
  const text = `# Größe\n${RAMP}\n`;
  writeFileSync(source, text);
  await launched.app.evaluate(
    ({ dialog }, [source, copy]) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [source] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: copy });
    },
    [source, copy],
  );
  await button('Open model…').click();
  await expect(field('Model text')).toContainText('Größe');
  await button('Save as .mgt…').click();
  await expect(launched.page.getByText('Saved copy.mgt')).toBeVisible();
  expect(readFileSync(copy, 'utf8')).toBe(text);
});

test('an example opens from the gallery, and is checked', async () => {
  const { page } = launched;
  await page.getByRole('tab', { name: 'Examples' }).click();
  await page.getByRole('button', { name: /^Michaelis/ }).click();
  await expect(field('Model text')).toContainText('(x + c)*y');
  await page.getByRole('tab', { name: 'Check' }).click();
  await expect(region('Can it be reduced?')).toContainText('β ≥ 1');
});

test('the set-up keeps a refused value in view, and its options reach the runs', async () => {
  const { page } = launched;
  await write(RAMP);
  await button('Compare schemes').click();
  await expect(page.getByText('6 runs, up to date')).toBeVisible();
  await page.getByRole('heading', { name: 'Parameters' }).click();
  await field('eps').fill('0.000005');
  await field('speed').fill('quick');
  await page.getByRole('heading', { name: 'More options' }).click();
  await expect(field('eps')).toHaveValue('5e-6');
  await expect(field('speed')).toHaveValue('quick');
  await expect(field('speed')).toHaveAccessibleDescription(/Cannot read "quick".*runs use: 2\./);

  await field('eps').fill('');
  await expect(page.getByText('6 runs, up to date')).toBeVisible();
  await field('Samples').fill('11');
  await expect(page.getByText('6 of 6 runs to compute')).toBeVisible();
  await field('Fast variables').fill('y, z');
  await expect(field('Fast variables')).toHaveAccessibleDescription(/"z" cannot be fast/);
});
