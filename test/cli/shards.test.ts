import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { BLANK_PROJECT, withExperiment } from '../../src-main/projects/experiments.js';
import { readProject } from '../../src-main/projects/read-project.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { exampleText } from '../language/evaluate.js';
import { cliPath } from '../support/built.js';
import { commandLineIn, timesOf } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const at = (name) => join(folder, name);
const { cli, json } = commandLineIn(folder);
const hasParallel = spawnSync('parallel', ['--version']).stdout?.includes('GNU parallel');

const schemes = [{ scheme: 'hmm0' }, { scheme: 'hmm0+1' }];
const sweepOf = (name, values) => ({ model: exampleText('enzyme'), schemes, sweeps: [{ name, values }] });
const project = [sweepOf('eps', '0.04,0.02,0.01'), sweepOf('dt', '0.05..0.2:4')].reduce(
  (sum, experiment) => withExperiment(sum, 'Étude', experiment, 'notes'),
  BLANK_PROJECT,
);
const shard = (index) => `study.shard-${index}-of-3.mgtproj`;
const ALL = [1, 2, 3].map(shard).join(' ');
const fresh = (name, content = project) =>
  writeProject(at(name), { project: content, results: new Map() }, 'anything');
async function editedCopy(from, to, edit) {
  const contents = await readProject(at(from));
  edit(contents);
  await writeProject(at(to), contents, 'anything');
}

/** All that `run` gives but the times, from a project that must need no computing. */
function answerOf(name) {
  const before = readFileSync(at(name));
  const printed = JSON.stringify(json(`run ${name} --csv out.csv`), (key, value) =>
    ['seconds', 'pilotSeconds', 'noisyTime'].includes(key) ? undefined : value,
  );
  expect(readFileSync(at(name)).equals(before)).toBe(true);
  return [JSON.parse(printed), readFileSync(at('out.csv'), 'utf8')];
}

let single, shares, untouched;
beforeAll(async () => {
  await Promise.all([fresh('single.mgtproj'), fresh('study.mgtproj')]);
  json('run single.mgtproj');
  single = answerOf('single.mgtproj');
  const before = readFileSync(at('study.mgtproj'));
  shares = [1, 2, 3].map((index) => json(`run study.mgtproj --shard ${index}/3`).runs);
  untouched = readFileSync(at('study.mgtproj')).equals(before);
});

test('shards leave the project alone, and compute every run and reference once', async () => {
  expect([untouched, shares.flat().length]).toEqual([true, 14]);
  const keysIn = async (name) => [...(await readProject(at(name))).results.keys()];
  const computed = await Promise.all([1, 2, 3].map((index) => keysIn(shard(index))));
  expect(computed.flat().sort()).toEqual((await keysIn('single.mgtproj')).sort());
});

test.each([
  ['study.mgtproj', 'study.mgtproj'],
  [`a.mgtproj ${ALL}`, 'a.mgtproj'],
  [`${ALL} --save b.mgtproj`, 'b.mgtproj'],
  [`${shard(3)} a.mgtproj ${shard(2)} ${shard(1)} --save c.mgtproj`, 'c.mgtproj'],
])('merge %s equals a single run', async (line, merged) => {
  await fresh('a.mgtproj');
  expect(cli(`merge ${line}`)).toMatchObject({ status: 0, stderr: '' });
  expect(answerOf(merged)).toEqual(single);
  expect((await readProject(at(merged))).project).toEqual(project);
});

test.skipIf(!hasParallel)('the shards of GNU parallel equal a single run', async () => {
  await fresh('p.mgtproj');
  const job = [process.execPath, cliPath, ...'run p.mgtproj --shard {}/4 --threads 1'.split(' ')];
  const { status } = spawnSync('parallel', ['--quote', ...job, ':::', '1', '2', '3', '4'], { cwd: folder });
  expect([status, cli('merge p.mgtproj').status]).toEqual([0, 0]);
  expect(answerOf('p.mgtproj')).toEqual(single);
});

test('a shard that is run again computes nothing, by either name', () => {
  for (const line of ['study.mgtproj --shard 2/3', shard(2)])
    expect(timesOf(json(`run ${line}`).runs)).toEqual(timesOf(shares[1]));
});

test('the share is the same when the project has results, and they are passed on', () => {
  const { runs } = json('run single.mgtproj --shard 2/3');
  const placeOf = ({ experiment, scheme, sweep }) => [experiment, scheme, sweep];
  expect(runs.map(placeOf)).toEqual(shares[1].map(placeOf));
  expect(timesOf(json('run single.mgtproj').runs)).toEqual(expect.arrayContaining(timesOf(runs)));
});

test('a model is divided without a project, even among more shards than runs, one of which cannot start', () => {
  const line = 'run enzyme --scheme hmm0 --sweep eps=0.02,0,0.01';
  expect([1, 2, 3, 4].map((index) => cli(`${line} --shard ${index}/4`).status)).toEqual([0, 1, 0, 0]);
  expect(cli('merge enzyme.mgtproj')).toMatchObject({ status: 0, stderr: '' });
  const errorsOf = (command) => json(command, 1).runs.map(({ error }) => error);
  expect(errorsOf('run enzyme.mgtproj')).toEqual(errorsOf(line));
});

test('merge names each shard that is amiss, and keeps the rest', async () => {
  const merge = (names) => cli(`merge ${names.join(' ')} --save partial.mgtproj`);
  const fault = (pattern) => ({ status: 2, stderr: expect.stringMatching(pattern) });
  expect(merge([shard(1)])).toMatchObject(fault(/Shards 2-3 of 3 are missing/));
  expect(merge([shard(1), shard(3)])).toMatchObject(fault(/Shard 2\/3 is missing/));
  expect(timesOf(json('run partial.mgtproj').runs)).toEqual(expect.arrayContaining(timesOf(shares[2])));

  await editedCopy(shard(2), 'early.mgtproj', ({ shard }) => (shard.finished = false));
  await editedCopy(shard(2), 'old.mgtproj', ({ results }) => results.forEach((one) => (one.engine = '0')));
  const bytes = readFileSync(at(shard(2)));
  writeFileSync(at('cut.mgtproj'), bytes.subarray(0, bytes.length / 2));
  json('run study.mgtproj --shard 2/5 --save fifth.mgtproj');
  json('run linear --scheme hmm0 --shard 2/3 --save foreign.mgtproj');
  for (const [name, pattern] of [
    ['early', /2\/3 \(early.mgtproj\) is unfinished/],
    ['old', /2\/3 \(old.mgtproj\) was computed by another version/],
    ['cut', /2\/3 \(cut.mgtproj\) is damaged/],
    ['fifth', /fifth.mgtproj was left out: it is shard 2\/5.*2\/3 is missing/s],
    ['foreign', /foreign.mgtproj was left out: it is a shard of another project/],
    ['absent', /absent.mgtproj: there is no such file/],
  ])
    expect(merge([shard(1), `${name}.mgtproj`, shard(3)])).toMatchObject(fault(pattern));

  copyFileSync(at(shard(2)), at('twin.mgtproj'));
  expect(merge([ALL, 'twin.mgtproj'])).toMatchObject({ ...fault(/2\/3 is given more.*twin/), status: 0 });
});

test('after an edit the old shards are not merged, and running them again keeps their results', async () => {
  await fresh('e.mgtproj');
  const before = json('run e.mgtproj --shard 1/1').runs;
  await fresh('e.mgtproj', withExperiment(project, 'More', sweepOf('eps', '0.03')));
  expect(cli('merge e.mgtproj')).toMatchObject({ status: 2, stderr: expect.stringContaining('an edit') });
  expect(timesOf(json('run e.mgtproj --shard 1/1').runs).slice(0, -2)).toEqual(timesOf(before));
  expect(cli('merge e.mgtproj').status).toBe(0);
});

test.each([
  ['run study.mgtproj --shard 0/3', /I from 1 to N/],
  ['run study.mgtproj --shard 4/3', /I from 1 to N/],
  ['run study.mgtproj --shard 1/3 --save study.mgtproj', /it is the input file/],
  ['run study.mgtproj --shard 1/3 --save single.mgtproj', /it is a project/],
  [`run study.mgtproj --shard 2/3 --save ${shard(1)}`, /it is shard 1\/3/],
  [`run linear --shard 1/3 --save ${shard(1)}`, /shard of another project/],
  [`run linear --save ${shard(1)}`, /it is a shard/],
  [`merge ${ALL}`, /add --save/],
  ['merge lonely.mgtproj', /Found no shards/],
])('%s is refused', async (line, message) => {
  if (!existsSync(at('lonely.mgtproj'))) await fresh('lonely.mgtproj');
  expect(cli(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
