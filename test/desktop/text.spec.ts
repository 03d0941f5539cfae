import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { ENZYME } from '../import/sbml-text.js';
import { launchApp, type LaunchedApp } from './launch.js';

const MARKUP = '<img src=x class=injected>{{1+1}} $\\href{x}{y}$';
const OWN_WORDS = `# ${MARKUP}
param __proto__ = 2, valueOf = 0.01
toString(Math) = Math/__proto__
constructor' = -toString(hasOwnProperty)
valueOf*hasOwnProperty' = constructor - hasOwnProperty
constructor(0) = 1; hasOwnProperty(0) = 1
time 0..1`;
const OSCILLATORS = "index k = 1..200\nx[k]' = y[k]\ny[k]' = -x[k]\nx[k](0) = 1\ny[k](0) = 0\ntime 0..5e6";

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];
let folder: string;
const complaints: string[] = [];

test.beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'mgt étude '))));
test.afterEach(async () => {
  await app.close();
  rmSync(folder, { recursive: true, force: true });
  expect(complaints.splice(0)).toEqual([]);
});

async function open(name: string, content: Uint8Array): Promise<void> {
  writeFileSync(join(folder, name), content);
  ({ app, page } = await launchApp({ args: [join(folder, name)] }));
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('console', (entry) => entry.type() === 'error' && complaints.push(entry.text()));
}

function openProject(text: string, setUp: object): Promise<void> {
  const models = [{ id: '__proto__', name: `Model ${MARKUP}`, text }];
  const experiments = [{ id: 'constructor', name: MARKUP, notes: MARKUP, modelId: '__proto__', ...setUp }];
  return open(
    'a.mgtproj',
    zipSync({ 'project.json': strToU8(JSON.stringify({ format: 1, models, experiments })) }),
  );
}

const modelText = () => page.getByRole('textbox', { name: 'Model text', exact: true });
const showModel = () => page.getByRole('navigation').getByText(`Model ${MARKUP}`).click();
const run = () => page.getByRole('button', { name: /^Run/ }).first().click();

test('an SBML file is imported, and the check marks its fast species', async () => {
  await open('protéase 1.xml', Buffer.from(ENZYME, 'utf16le'));
  await expect(modelText()).toContainText('Protéase');
  await expect(page.getByText(/Notes on importing protéase 1/)).toBeVisible();
  await page.getByRole('tab', { name: 'Check' }).click();
  await page.getByRole('button', { name: 'Make ES fast' }).click();
  await expect(page.getByRole('region', { name: 'Can it be reduced?' })).toContainText('β ≥');
  await modelText().press('ControlOrMeta+End');
  await expect(modelText()).toContainText('fast ES');
});

test('markup and JavaScript’s own words stay text, in names, equations, results and tooltips', async () => {
  await openProject(OWN_WORDS, {
    schemes: [{ scheme: 'hmm1' }],
    sweeps: [{ name: '__proto__', values: '1,2' }],
  });
  await expect(page.getByRole('navigation').getByText(MARKUP, { exact: true })).toBeVisible();
  await run();
  await expect(page.getByText('2 runs, up to date')).toBeVisible();
  await expect(page.getByRole('main')).toContainText('__proto__');
  await expect(page.getByRole('main')).not.toContainText(/\[object|native code|undefined|NaN/);
  await expect(page.locator('.injected')).toHaveCount(0);

  await showModel();
  await expect(modelText()).toContainText(MARKUP);
  await expect(page.getByRole('region', { name: 'Equations' })).toContainText('hasOwnProperty');
  await expect(page.getByRole('textbox', { name: 'Value of __proto__' })).toHaveValue('2');
  const plot = page.getByRole('region', { name: 'Solution' }).getByRole('img', { name: /against t/ });
  await expect(async () => {
    await plot.hover({ position: { x: 100, y: 100 } });
    await plot.hover();
    expect(await plot.innerText()).toMatch(/t = [^]*constructor\s+0\.\d/);
  }).toPass();
  await expect(page.locator('.injected, .katex-error, .katex a')).toHaveCount(0);
});

test('a project of many hours waits to be run, then says how long it will take', async () => {
  await openProject(OSCILLATORS, { schemes: [{ scheme: 'rk4', settings: { dt: 1 } }] });
  await expect(page.getByText(/1 runs? to compute/)).toBeVisible();
  await expect(page.getByRole('contentinfo')).toHaveText('Ready');
  await run();
  const warning = page.getByText(/At its present pace.*slowest part is the reference/);
  await expect(warning).toBeVisible({ timeout: 60_000 });
  await page.getByRole('contentinfo').getByRole('button', { name: 'Cancel' }).click();
  await expect(warning).toBeHidden();

  await showModel();
  await expect(page.getByText(/takes more than 10 s to draw/)).toBeVisible({ timeout: 60_000 });
});
