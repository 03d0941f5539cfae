import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { cliPath } from '../../build/paths.js';
import { launchApp, type LaunchedApp, type LaunchOptions } from './launch.js';
import { answerDialogs, chooseFromMenu, questionsAsked, windowTitle } from './native.js';

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];
let userData: string;
let folder: string;
let path: string;

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'mgt étude '));
  path = join(folder, 'my study.mgtproj');
});

test.afterEach(async () => {
  await answerDialogs(app, {});
  await app.close();
  rmSync(folder, { recursive: true, force: true });
});

const launch = async (options?: LaunchOptions) => ({ app, page, userData } = await launchApp(options));
const cli = (...args: string[]) =>
  execFileSync(process.execPath, [cliPath, 'run', ...args], { encoding: 'utf8', stdio: 'pipe' });
const table = () => page.getByRole('table', { name: 'Comparison of schemes' });
const sidebar = () => page.getByRole('navigation');
const upToDate = () => expect(page.getByText(/runs?, up to date/)).toBeVisible();

/** Times are among them, so equal numbers show that nothing was computed again. */
async function numbers() {
  await upToDate();
  await expect(table()).toHaveAttribute('aria-busy', 'false');
  return table().innerText();
}

async function launchWithComparison(options?: LaunchOptions) {
  await launch(options);
  await page
    .getByRole('button', { name: /^Michaelis/ })
    .first()
    .click();
  return numbers();
}

async function saveTo(target: string, buttons: string[] = []) {
  await answerDialogs(app, { path: target, buttons });
  await chooseFromMenu(app, 'save');
  await expect.poll(() => windowTitle(app)).not.toContain('•');
}

test('an experiment is built, saved and reopened with the same numbers, here and in the terminal', async () => {
  await launchWithComparison();
  await page.getByLabel('Add a scheme').fill('hmm2+1');
  await page.keyboard.press('Enter');
  await expect(page.getByText(/^1 of \d runs to compute/)).toBeVisible();
  await page.keyboard.press('ControlOrMeta+Enter');
  const before = await numbers();
  await saveTo(path);
  await app.close();

  const saved = readFileSync(path);
  expect(JSON.parse(cli(path, '--json')).runs.at(-1).scheme).toBe('hmm2+1');
  expect(readFileSync(path).equals(saved)).toBe(true);

  await launch({ userData });
  await page.getByRole('region', { name: 'Recent projects' }).getByText('my study').click();
  expect(await numbers()).toBe(before);
  expect(await windowTitle(app)).toMatch(/^my study/);
});

test('unsaved work survives a killed app and a crashed page', async () => {
  const before = await launchWithComparison();
  // Recovery follows the results within moments.
  await page.waitForTimeout(1500);
  const closed = app.waitForEvent('close');
  app.process().kill('SIGKILL');
  await closed;

  await launch({ userData });
  await expect(page.getByText('Your unsaved work has been recovered')).toBeVisible();
  expect(await numbers()).toBe(before);

  // Playwright's page dies with the renderer, so the new one is read from the main process.
  await app.evaluate(async ({ webContents }) => {
    const [contents] = webContents.getAllWebContents();
    const reloaded = new Promise((resolve) => contents.once('did-finish-load', resolve));
    process.kill(contents.getOSProcessId(), 'SIGKILL');
    await reloaded;
  });
  const pageText = () =>
    app.evaluate(({ webContents }) =>
      webContents.getAllWebContents()[0].executeJavaScript('document.body.innerText'),
    );
  await expect.poll(pageText).toContain(before);

  await saveTo(path);
  const saved = readFileSync(path);
  expect(JSON.parse(cli(path, '--json')).runs.length).toBeGreaterThan(0);
  expect(readFileSync(path).equals(saved)).toBe(true);
});

test('the recovery message leaves with the work that it speaks of', async () => {
  await launch();
  await page.getByRole('button', { name: 'Add a model' }).click();
  await expect.poll(() => windowTitle(app)).toContain('•');
  await page.waitForTimeout(1500);
  const closed = app.waitForEvent('close');
  app.process().kill('SIGKILL');
  await closed;

  await launch({ userData });
  const message = page.getByText('Your unsaved work has been recovered');
  await expect(message).toBeVisible();
  await saveTo(path);
  await expect(message).toHaveCount(0);
});

test('work is not lost to New, to a failed save, or to a file that cannot be read', async () => {
  const before = await launchWithComparison();
  await answerDialogs(app, { buttons: ['Cancel'] });
  await chooseFromMenu(app, 'new');
  await expect.poll(() => questionsAsked(app)).toEqual([expect.stringContaining('Save the changes')]);

  await answerDialogs(app, { path: join(folder, 'gone', 'a.mgtproj') });
  await chooseFromMenu(app, 'save');
  await expect.poll(() => questionsAsked(app)).toEqual([expect.stringContaining('no such file or folder')]);
  expect(await numbers()).toBe(before);

  await saveTo(path);
  writeFileSync(path, zipSync({ 'project.json': strToU8('{"format": 99}') }));
  const theirs = readFileSync(path);
  await page.getByRole('textbox', { name: 'End time' }).fill('0.5');
  await expect.poll(() => windowTitle(app)).toContain('•');
  const other = join(folder, 'mine.mgtproj');
  await saveTo(other, ['Save As…']);
  expect(await questionsAsked(app)).toEqual([expect.stringContaining('changed by another program')]);
  expect(readFileSync(path).equals(theirs)).toBe(true);
  expect(existsSync(other)).toBe(true);

  await app.close();
  await launch({ args: [other] });
  await expect(table().getByText('Stale').first()).toBeVisible();
});

test('items are renamed, duplicated and deleted, and each step is undone', async () => {
  const before = await launchWithComparison();
  await chooseFromMenu(app, 'rename');
  await page.getByLabel('New name').fill('First');
  await page.keyboard.press('Enter');
  await chooseFromMenu(app, 'duplicate');
  await expect(sidebar().getByText('First copy')).toBeVisible();
  expect(await numbers()).toBe(before);
  await sidebar()
    .getByRole('button', { name: /Michaelis/ })
    .press('Delete');
  await expect(sidebar().getByText('First')).toHaveCount(0);
  for (const left of [2, 1, 0]) {
    await page.keyboard.press('ControlOrMeta+Z');
    await expect(sidebar().getByText('First')).toHaveCount(left);
  }
  expect(await numbers()).toBe(before);
});

test('a cancelled sweep resumes with the runs that it lacks', async () => {
  // Timing makes the sweep last long enough to be cancelled.
  await launchWithComparison({ env: { MGT_SKIP_TIMING: '' } });
  await page.getByLabel('Add a sweep').selectOption('eps');
  await page.getByLabel('Values of eps').fill('0.011..0.02:12');
  const left = async () => Number(/^(\d+) of/.exec(await page.getByText(/runs to compute/).innerText())?.[1]);
  await expect.poll(left).toBeGreaterThan(40);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(left, { intervals: [50] }).toBeLessThan(40);
  await chooseFromMenu(app, 'cancelAll');
  await expect(page.getByRole('contentinfo')).toHaveText('Ready');
  expect(await left()).toBeLessThan(40);
  await page.keyboard.press('ControlOrMeta+Enter');
  await upToDate();

  // So large an experiment opens in outline, and fetches the curves that are looked at.
  await saveTo(path);
  await chooseFromMenu(app, 'new');
  await page.getByRole('region', { name: 'Recent projects' }).getByText('my study').click();
  await expect(
    page.getByRole('region', { name: 'Trajectories' }).getByRole('img', { name: /Reference, HMM₀/ }),
  ).toBeVisible();
  await chooseFromMenu(app, 'sideBySide');
  await expect(page.getByRole('img', { name: /^Difference in \w+ against t/ })).toBeVisible();
});

test('a dropped project opens, and one of a newer format is refused and left alone', async () => {
  cli('enzyme', '--scheme', 'hmm1', '--save', path);
  const newer = join(folder, 'newer.mgtproj');
  const bytes = zipSync({ 'project.json': strToU8('{"format": 99}') });
  writeFileSync(newer, bytes);
  await launch({ args: [newer] });
  await expect(page.getByText(/project format 99/)).toBeVisible();
  expect(readFileSync(newer).equals(bytes)).toBe(true);

  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'dragOver', 'drop'] as const)
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  expect(await numbers()).toContain('HMM₁');
});
