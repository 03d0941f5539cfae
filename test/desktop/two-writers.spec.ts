import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { cliPath } from '../../build/paths.js';
import { readProject } from '../../src-main/projects/read-project.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { launchApp } from './launch.js';
import { answerDialogs, chooseFromMenu, questionsAsked, windowTitle } from './native.js';

let app, page, userData, folder, path;

const launch = async (options) => ({ app, page, userData } = await launchApp(options));
const add = (model) =>
  execFileSync(process.execPath, [cliPath, 'run', model, '--scheme', 'hmm0', '--save', path]);
const sidebar = () => page.getByRole('navigation');
async function notes() {
  const section = page.getByRole('group', { name: 'Notes' });
  if ((await section.getAttribute('open')) === null) await section.getByRole('heading').click();
  return section.getByRole('textbox');
}
const upToDate = () => expect(page.getByText(/runs?, up to date/)).toBeVisible();
const saved = async () => (await readProject(path)).project.experiments;
const edited = () => expect.poll(() => windowTitle(app)).toContain('•');
const clean = () => expect.poll(() => windowTitle(app)).not.toContain('•');

async function kill(victim) {
  // Recovery follows an edit within moments.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const closed = victim.waitForEvent('close');
  victim.process().kill('SIGKILL');
  await closed;
}

test.beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'mgt-writers-'));
  path = join(folder, 'study.mgtproj');
  add('enzyme');
  await launch({ args: [path] });
  await upToDate();
});

test.afterEach(async () => {
  await answerDialogs(app, {});
  await app.close();
  rmSync(folder, { recursive: true, force: true });
});

test("another program's additions appear, survive Undo and Save As, and cost no edit", async () => {
  add('drift');
  await expect(sidebar().getByText(/drift/i)).toHaveCount(2);
  await clean();

  await (await notes()).fill('first');
  await edited();
  add('linear');
  await expect(sidebar().getByText(/^Linear/)).toHaveCount(2);
  await expect(await notes()).toHaveValue('first');
  await sidebar()
    .getByText(/^Linear/)
    .first()
    .click();
  await upToDate();
  await chooseFromMenu(app, 'undo');
  await expect(await notes()).toHaveValue('');
  await expect(sidebar().getByText(/^Linear/)).toHaveCount(2);

  await (await notes()).fill('second');
  await edited();
  add('chua');
  await answerDialogs(app, { path });
  await chooseFromMenu(app, 'saveAs');
  await clean();
  expect(await questionsAsked(app)).toEqual([]);
  expect((await saved()).map((experiment) => experiment.notes)).toEqual(['second', '', '', '']);
});

test('a change to the same note is asked about at the save', async () => {
  await (await notes()).fill('mine');
  await edited();
  const theirs = await readProject(path);
  theirs.project.experiments[0].notes = 'theirs';
  await writeProject(path, theirs, 'anything');
  await expect(page.getByText(/both changed the notes/)).toBeVisible();
  await answerDialogs(app, { buttons: ['Keep Both'] });
  await chooseFromMenu(app, 'save');
  await clean();
  await expect(await notes()).toHaveValue('mine\n\ntheirs');
  expect(await saved()).toMatchObject([{ notes: 'mine\n\ntheirs' }]);
});

test('an experiment that is deleted, saved and brought back keeps its results through a kill', async () => {
  await chooseFromMenu(app, 'delete');
  await edited();
  await chooseFromMenu(app, 'save');
  await clean();
  expect((await readProject(path)).results.size).toBe(0);
  await chooseFromMenu(app, 'undo');
  await edited();
  await kill(app);
  await launch({ userData });
  await upToDate();
});

test('the work of two killed windows is offered', async () => {
  await (await notes()).fill('older');
  await edited();
  const first = app;
  await launch({ userData, args: [path] });
  await (await notes()).fill('newer');
  await edited();
  await Promise.all([kill(first), kill(app)]);

  await launch({ userData });
  await expect(await notes()).toHaveValue('newer');
  await expect(page.getByText(/Another window also left unsaved work/)).toBeVisible();
  await chooseFromMenu(app, 'start');
  await page.getByText('Unsaved work of a window that was ended').click();
  await expect(await notes()).toHaveValue('older');
});
