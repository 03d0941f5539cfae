import { spawnSync } from 'node:child_process';
import { existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProject } from '../../src-main/projects/read-project.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { cliPath } from '../support/built.js';
import { commandLineIn, timesOf } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const { cli, json } = commandLineIn(folder);
const runs = (line, exitCode = 0) => json(`run ${line}`, exitCode).runs;
async function edit(name, change) {
  const contents = await readProject(join(folder, name));
  change(contents);
  await writeProject(join(folder, name), contents, 'anything');
}

test('--save adds to a project, which then prints all of it without computing', async () => {
  const first = runs('enzyme --scheme hmm0,radau --save a.mgtproj');
  const second = runs('drift --scheme hmm0 --sweep eps=0.02,0.01 --save a.mgtproj');
  expect(runs('enzyme --scheme hmm0,radau --save a.mgtproj')).toEqual(first);
  const before = readFileSync(join(folder, 'a.mgtproj'));
  expect(runs('a.mgtproj --csv a.csv')).toMatchObject([...first, ...second]);
  expect(readFileSync(join(folder, 'a.mgtproj'))).toEqual(before);
  expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toMatch(/^experiment,scheme,eps,t,/);
});

test('only what is new or from another engine is computed, and then saved', async () => {
  const [kept, outdated] = timesOf(runs('enzyme --scheme hmm0,radau --save b.mgtproj'));
  await edit('b.mgtproj', ({ project, results }) => {
    project.experiments[0].schemes.push({ scheme: 'hmm1' });
    [...results.values()].find(({ scheme }) => scheme === 'radau').engine = '0';
  });
  const after = timesOf(runs('b.mgtproj'));
  expect([after.length, after[0], after[1] === outdated]).toEqual([3, kept, false]);
  expect(timesOf(runs('b.mgtproj'))).toEqual(after);
});

test('an experiment with a mistake does not stop the others', async () => {
  runs('enzyme --scheme hmm0 --save c.mgtproj');
  await edit('c.mgtproj', ({ project: { experiments } }) =>
    experiments.unshift({ ...experiments[0], id: 'other', name: 'Slip', tEnd: 'oops' }),
  );
  expect(runs('c.mgtproj', 2)).toHaveLength(1);
  expect(cli('run c.mgtproj').stderr).toMatch(/"Slip" cannot run.*oops/s);
});

test('a bad value in mid-sweep fails alone, in one line', () => {
  const { status, message } = runs('enzyme --scheme hmm0 --sweep eps=0.01,0,0.02', 1)[1];
  expect([status, message]).toEqual([
    'failed',
    expect.stringMatching(/^[^\n^]*it is 0\. Correct this[^\n]*$/),
  ]);
});

test.each([
  ['enzyme --save notes.txt', /not a project/],
  ['enzyme --save nowhere/x.mgtproj', /no such file or folder/],
  ['missing.mgtproj', /no such file/],
  ['missing.mgtproj --scheme hmm0', /--scheme does not go with a project/],
])('%s is refused', (line, message) => {
  writeFileSync(join(folder, 'notes.txt'), 'my notes');
  expect(cli(`run ${line}`)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('my notes');
});

test('a new experiment ranks by the max error, and a stored one as it did', async () => {
  const verdict = (line) => /^By (.*?):/m.exec(cli(`run ${line}`).stdout)[1];
  expect(verdict('enzyme --scheme hmm0,radau --save rank.mgtproj')).toBe('max error');
  expect(verdict('rank.mgtproj --rank-by error')).toBe('the error at the end');
  expect(verdict('rank.mgtproj')).toBe('max error');
  await edit('rank.mgtproj', ({ project }) => delete project.experiments[0].rankBy);
  expect(verdict('rank.mgtproj')).toBe('the error at the end');
  const [{ error, maxError }] = runs('rank.mgtproj');
  expect(maxError).toBeGreaterThan(100 * error);
});

test('--csv says when its samples miss a peak', () => {
  expect(cli('run van-der-pol --no-reference --csv jump.csv').stderr).toContain('too sparse for y');
  expect(cli('run enzyme --no-reference --csv smooth.csv').stderr).toBe('');
});

test('saving one project into another brings its names and notes, and says what differs', async () => {
  runs('enzyme --scheme hmm0 --save mine.mgtproj');
  runs('mine.mgtproj --save theirs.mgtproj');
  await edit('mine.mgtproj', ({ project }) =>
    Object.assign(project.experiments[0], { name: 'Figure 3', notes: 'mine' }),
  );
  await edit('theirs.mgtproj', ({ project }) => (project.experiments[0].notes = 'theirs'));
  expect(cli('run mine.mgtproj --save theirs.mgtproj').stderr).toMatch(
    /differ in the name.*\n.*differ in the notes/,
  );
  expect(cli('run mine.mgtproj --save theirs.mgtproj').stderr).toBe('');
  const { project } = await readProject(join(folder, 'theirs.mgtproj'));
  expect(project.experiments).toMatchObject([{ name: 'Figure 3', notes: 'theirs\n\nmine' }]);
});

test.runIf(existsSync('/dev/full'))('a full disk on standard output is an error in one line', () => {
  const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
  const { status, stderr } = spawnSync(process.execPath, [cliPath, 'run', 'enzyme'], {
    stdio,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, 'error: Cannot write the standard output: the disk is full.\n']);
});
