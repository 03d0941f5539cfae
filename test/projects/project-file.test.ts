import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { beforeEach, expect, test } from 'vitest';
import { ChangedOnDiskError, replaceFile } from '../../src-main/files/atomic-file.js';
import { experimentOf, withExperiment } from '../../src-main/projects/experiments.js';
import { readProject } from '../../src-main/projects/read-project.js';
import { addToProject } from '../../src-main/projects/update-project.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { solve } from '../../src-worker/run/solve.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const model = `param eps = 0.01, __proto__ = 2\nx' = -y\neps*y' = x - y\nconstructor = log(x - __proto__)\nx(0) = 1\ny(0) = 0\ntime 0..1`;
const experiment = {
  model,
  samples: 11,
  parameters: JSON.parse('{"__proto__": 3}'),
  schemes: [{ scheme: 'hmm0' }, { scheme: 'hmm0+1', settings: { dt: 'eps', ratio: [2] } }],
};
const project = withExperiment(
  { models: [], experiments: [] },
  'Décroissance <b>',
  experiment,
  'A note\nof two lines',
);
const runs = planExperiment(experiment);
const results = new Map([
  ...runs.map(({ key, spec }) => [key, solve({ ...spec, repeat: 0 })]),
  [runs[0].referenceKey, solveReference(runs[0].spec.problem)],
]);

let folder, path, stamp;
beforeEach(async () => {
  folder = temporaryFolder();
  path = join(folder, 'my étude.mgtproj');
  stamp = await writeProject(path, { project, results }, 'absent');
});

const repack = (change) => writeFileSync(path, zipSync(change(unzipSync(readFileSync(path)))));
const editDocument = (edit) =>
  repack((entries) => {
    const document = JSON.parse(Buffer.from(entries['project.json']).toString());
    edit(document);
    return { ...entries, 'project.json': strToU8(JSON.stringify(document)) };
  });
function flipByteAfter(text, distance) {
  const bytes = readFileSync(path);
  bytes[bytes.indexOf(text) + distance] ^= 1;
  writeFileSync(path, bytes);
}

test('a project reopens whole, also after another program has zipped it anew', async () => {
  expect(await readProject(path)).toEqual({ project, results, stamp, notices: [] });
  repack((entries) => entries);
  expect(await readProject(path)).toEqual({ project, results, stamp: expect.any(String), notices: [] });
});

test.each([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('a project that was unpacked, saved with %s and zipped with its folder opens whole', async (_, encode) => {
  repack((entries) => ({
    '__MACOSX/étude/._project.json': strToU8('attributes'),
    étude: { ...entries, 'project.json': encode(Buffer.from(entries['project.json']).toString()) },
  }));
  expect(await readProject(path)).toEqual({ project, results, stamp: expect.any(String), notices: [] });
});

test.each([
  ['Latin-1', (text) => Buffer.from(text, 'latin1'), /not UTF-8/],
  ['a stray comma', (text) => Buffer.from(text.replace(',', ',,')), /damaged \(.*position \d+.*spare/],
])('a document with %s opens, and the notice names the cause', async (_, encode, cause) => {
  repack((entries) => ({
    ...entries,
    'project.json': encode(Buffer.from(entries['project.json']).toString()),
  }));
  expect(await readProject(path)).toMatchObject({
    project,
    notices: [expect.stringMatching(cause), expect.any(String)],
  });
});

test('results that no experiment shows are dropped, and those of its last run are kept', async () => {
  const [stored] = project.experiments;
  const keptWith = async (change) => {
    await writeProject(
      path,
      { project: { ...project, experiments: [{ ...stored, ...change }] }, results },
      'anything',
    );
    return (await readProject(path)).results.size;
  };
  expect(await keptWith({ schemes: [{ scheme: 'hmm0' }] })).toBe(2);
  expect(await keptWith({ tEnd: 2, lastRun: experimentOf(project, stored) })).toBe(3);
  expect(await keptWith({ tEnd: 'oops' })).toBe(3);
});

test('one wrong bit in a result costs only that result', async () => {
  flipByteAfter(runs[0].key, 2000);
  const opened = await readProject(path);
  expect([...opened.results.keys()]).toEqual([runs[1].key, runs[0].referenceKey]);
  expect(opened.notices).toEqual([expect.stringContaining(runs[0].key)]);
});

test('one wrong bit in the document costs nothing', async () => {
  flipByteAfter('eps = 0.01', 9);
  expect(await readProject(path)).toEqual({
    project,
    results,
    stamp: expect.any(String),
    notices: [expect.stringContaining('spare'), expect.stringContaining('.damaged-')],
  });
});

test('a malformed experiment costs only itself, and a save keeps the original where it said', async () => {
  editDocument((document) => document.experiments.unshift({ name: 'Broken', schemes: 7 }));
  const original = readFileSync(path);
  const opened = await readProject(path);
  expect(opened).toMatchObject({
    project,
    notices: [expect.stringContaining('"Broken"'), expect.any(String)],
  });
  const [, copy] = /in (my étude.*)\.$/.exec(opened.notices[1]);
  await writeProject(path, opened, await writeProject(path, opened, opened.stamp));
  expect(readdirSync(folder).sort()).toEqual([copy, 'my étude.mgtproj']);
  expect(readFileSync(join(folder, copy)).equals(original)).toBe(true);
  expect(await readProject(path)).toMatchObject({ project, notices: [] });
});

test('a file that is cut short keeps all before the cut', async () => {
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.subarray(0, bytes.indexOf(runs[0].referenceKey) + 100));
  const opened = await readProject(path);
  expect(opened).toMatchObject({ project, notices: [expect.stringContaining('cut short')] });
  expect([...opened.results.keys()]).toEqual(runs.map(({ key }) => key));
});

test('a newer format is refused by name', async () => {
  editDocument((document) => (document.format = 7));
  await expect(readProject(path)).rejects.toThrow(/format 7.*up to 2/);
});

test.each(['', 'x = 1', zipSync({ 'other.txt': strToU8('hello') })])(
  'other files are no project',
  async (content) => {
    writeFileSync(path, content);
    await expect(readProject(path)).rejects.toThrow(/not a project/);
  },
);

test('a file that another program has changed is not overwritten', async () => {
  writeFileSync(path, 'theirs');
  for (const expected of [stamp, 'absent'])
    await expect(writeProject(path, { project, results }, expected)).rejects.toThrow(ChangedOnDiskError);
  expect(readFileSync(path, 'utf8')).toBe('theirs');
});

test('work added at the same time is all kept', async () => {
  const opened = await readProject(path);
  const add = (tEnd) =>
    addToProject(
      path,
      opened,
      (before) => withExperiment(before, 'More', { ...experiment, tEnd }),
      new Map(),
    );
  await Promise.all([2, 3, 4, 4].map(add));
  const { experiments, models } = (await readProject(path)).project;
  expect([models.length, experiments.map(({ tEnd }) => tEnd ?? 1).sort()]).toEqual([1, [1, 2, 3, 4]]);
});

test('a save that breaks off leaves the old file and no litter', async () => {
  async function* failing() {
    yield 'half';
    throw Object.assign(new Error('full'), { code: 'ENOSPC' });
  }
  await expect(replaceFile(path, failing(), stamp)).rejects.toThrow(/disk is full/);
  expect(readdirSync(folder)).toEqual(['my étude.mgtproj']);
  expect((await readProject(path)).results).toEqual(results);
});

test.skipIf(process.platform === 'win32')('a save keeps a link and the permissions', async () => {
  const link = join(folder, 'link.mgtproj');
  symlinkSync(path, link);
  chmodSync(path, 0o600);
  await writeProject(link, { project, results }, stamp);
  expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777]).toEqual([true, 0o600]);
});
