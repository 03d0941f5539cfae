import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { experiment } from '../import/combine-text.js';
import { ENZYME } from '../reduce/networks.js';
import { launchApp, type LaunchedApp } from './launch.js';
import { answerDialogs } from './native.js';

let launched: LaunchedApp;

test.beforeAll(async () => void (launched = await launchApp()));
test.afterAll(() => launched.app.evaluate(({ app }) => app.exit()).catch(() => undefined));

const button = (name: string) => launched.page.getByRole('button', { name, exact: true });
const modelText = () => launched.page.getByRole('textbox', { name: 'Model text', exact: true });

async function open(name: string, content: string | Uint8Array): Promise<void> {
  const path = join(launched.userData, name);
  writeFileSync(path, content);
  await answerDialogs(launched.app, { path });
  await button('Add a model').click();
  await button('Open model…').click();
}

test('a model is reduced, saved in another format, and added to the project', async () => {
  const { app, page, userData } = launched;
  await open('enzyme.mgt', ENZYME);
  await expect(modelText()).toContainText('An enzyme');
  await page.getByRole('tab', { name: 'Check' }).click();
  const card = page.getByRole('region', { name: 'Reduced model', exact: true });
  await button('Reduce').click();
  await expect(card).toContainText('Max error: 2.2e-2');
  await expect(card.getByRole('listitem').first()).toContainText('Vmax');
  await card.getByRole('button', { name: '1', exact: true }).click();
  await expect(card).toContainText('Max error: 9.4e-4');

  const path = join(userData, 'reduced.xml');
  await answerDialogs(app, { path });
  await button('Save the reduced model').click();
  await page.getByRole('menuitem', { name: 'Save as SBML…' }).click();
  await expect(page.getByText('Saved reduced.xml.')).toBeVisible();
  expect(readFileSync(path, 'utf8')).toContain('<assignmentRule variable="C_dot">');

  await button('Add to project').click();
  await expect(modelText()).toContainText('An enzyme, reduced to order 1');
});

test('an archive opens by the dialog, with its reactions and its time span', async () => {
  await open('decay.omex', experiment());
  await expect(modelText()).toContainText('loss: x <-> at cell*k*scale*x');
  await expect(modelText()).toContainText('time 0..2 samples 9');
});
