import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { BLANK_PROJECT, withExperiment } from '../../src-main/projects/experiments.js';
import { readProject } from '../../src-main/projects/read-project.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { exampleText } from '../language/evaluate.js';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG, commandLineIn, timesOf } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const at = (...names) => join(folder, ...names);
const { cli, json, start } = commandLineIn(folder);
const isWindows = process.platform === 'win32';

const resultsIn = async (name) => [...(await readProject(at(name))).results.values()];
const schemesIn = async (name) => (await resultsIn(name)).map(({ scheme }) => scheme).sort();
function uncomputed(name, schemes) {
  const project = withExperiment(BLANK_PROJECT, 'Study', { model: exampleText('enzyme'), schemes });
  return writeProject(at(name), { project, results: new Map() }, 'anything');
}
function startWith(faults, line) {
  const preload = ['--require', join(import.meta.dirname, 'thread-faults.cjs')];
  const started = start(`${line} --threads 1 --json`, preload, { THREAD_FAULTS: JSON.stringify(faults) });
  onTestFinished(() => void started.child.kill('SIGKILL'));
  return started;
}

let small;
beforeAll(() => {
  json('run enzyme --scheme hmm0 --samples 11 --save small.mgtproj');
  small = readFileSync(at('small.mgtproj'));
});

describe.skipIf(isWindows)('a run that is stopped', () => {
  const schemes = [{ scheme: 'hmm0' }, { scheme: 'rk4', settings: { dt: 1e-9 } }, { scheme: 'hmm1' }];

  /** Resolves once hmm0 has finished, and rk4 has begun its 2e10 steps. */
  async function halfway(name, flags = '') {
    await uncomputed(name, schemes);
    const started = startWith({ start: 'rk4' }, `run ${name}${flags}`);
    for (let heard = ''; !heard.includes('started');) heard += await once(started.child.stderr, 'data');
    return started;
  }

  test.each(['SIGINT', 'SIGTERM'])('by %s prints and saves its finished runs', async (signal) => {
    const { child, ended } = await halfway(`${signal}.mgtproj`);
    child.kill(signal);
    const { status, stdout } = await ended;
    const { runs } = JSON.parse(stdout);
    expect([status, ...runs.map((run) => run.status)]).toEqual([130, 'ok', 'cancelled', 'cancelled']);
    expect(await schemesIn(`${signal}.mgtproj`)).toEqual(['hmm0', 'reference']);
    expect(timesOf(await resultsIn(`${signal}.mgtproj`))).toContain(runs[0].cost.seconds);
  });

  test('by Ctrl-C again and again still saves, and a shard is then unfinished', async () => {
    const { child, ended } = await halfway('often.mgtproj', ' --shard 1/1');
    const pressing = setInterval(() => child.kill('SIGINT'), 1);
    await ended.finally(() => clearInterval(pressing));
    expect(cli('merge often.mgtproj')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/unfinished/),
    });
    expect(await schemesIn('often.mgtproj')).toEqual(['hmm0', 'reference']);
  });

  test('without warning has saved along the way', async () => {
    const { child, ended } = await halfway('killed.mgtproj');
    await vi.waitFor(async () => expect(await schemesIn('killed.mgtproj')).toContain('hmm0'), 60_000);
    child.kill('SIGKILL');
    await ended;
    expect(await schemesIn('killed.mgtproj')).toEqual(['hmm0', 'reference']);
  });
});

test.each([
  ['crash.mgtproj', 'crash.mgtproj'],
  ['crash.mgtproj --shard 1/1', 'crash.shard-1-of-1.mgtproj'],
])('a thread that crashes in run %s costs its run, which the next try computes', async (line, saved) => {
  await uncomputed('crash.mgtproj', [{ scheme: 'hmm0' }, { scheme: 'radau' }, { scheme: 'hmm1' }]);
  const { status, stdout } = await startWith({ crash: 'radau' }, `run ${line}`).ended;
  const before = JSON.parse(stdout).runs;
  expect([status, before[1].message]).toEqual([1, expect.stringContaining('thread of this run stopped')]);
  expect(await schemesIn(saved)).toEqual(['hmm0', 'hmm1', 'reference']);
  expect((await readProject(at(saved))).shard?.finished).not.toBe(true);
  expect(json(`run ${line}`).runs).toEqual([before[0], expect.objectContaining({ status: 'ok' }), before[2]]);
});

describe('a save that does not fit', () => {
  const node = [process.execPath, cliPath];
  const growing = [...node, ...'run enzyme --scheme hmm1 --samples 20000 --save p.mgtproj'.split(' ')];
  const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', folder]).status === 0;

  function expectNoLoss({ status, stdout, stderr }, cause, left) {
    expect([status, stdout, stderr]).toEqual([
      2,
      expect.stringContaining('hmm1'),
      expect.stringMatching(cause),
    ]);
    expect(readdirSync(left)).toEqual(['p.mgtproj']);
    expect(readFileSync(join(left, 'p.mgtproj')).equals(small)).toBe(true);
  }

  test.skipIf(!canMount)('on a full disk leaves the project as it was', () => {
    for (const name of ['disk', 'left']) mkdirSync(at(name));
    // The disk exists only for this shell, so what is on it is copied out.
    const script = `mount -t tmpfs -o size=256k none disk && cp small.mgtproj disk/p.mgtproj && cd disk &&
      "$@"; status=$?; cp -R . ../left; exit $status`;
    const options = { cwd: folder, ...UNLESS_HUNG };
    const ended = spawnSync('unshare', ['-rm', 'sh', '-c', script, 'sh', ...growing], options);
    expectNoLoss(ended, /Cannot write p.mgtproj: the disk is full/, at('left'));
  });

  test.skipIf(isWindows)('under a limit on file size leaves the project as it was', () => {
    mkdirSync(at('limit'));
    copyFileSync(at('small.mgtproj'), at('limit', 'p.mgtproj'));
    const options = { cwd: at('limit'), ...UNLESS_HUNG };
    const ended = spawnSync('sh', ['-c', 'ulimit -f 200; exec "$@"', 'sh', ...growing], options);
    expectNoLoss(ended, /Cannot write p.mgtproj: it would be larger/, at('limit'));
  });
});

// Root may write anywhere.
const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
const asUser = (line) =>
  spawnSync(process.execPath, [cliPath, ...line.split(' ')], { cwd: folder, ...UNLESS_HUNG, ...user });
chmodSync(folder, 0o777);

test.skipIf(isWindows || asUser('--version').status !== 0).each([
  ['folder', 0o555, 0o666],
  ['file', 0o777, 0o444],
])(
  'a read-only %s can be read, and a save is refused before any computing',
  async (name, ofFolder, ofFile) => {
    const [done, open] = [`${name}/done.mgtproj`, `${name}/open.mgtproj`];
    mkdirSync(at(name));
    copyFileSync(at('small.mgtproj'), at(done));
    await uncomputed(open, [{ scheme: 'hmm0' }]);
    for (const file of [done, open]) chmodSync(at(file), ofFile);
    chmodSync(at(name), ofFolder);
    onTestFinished(() => chmodSync(at(name), 0o777));

    const refused = { status: 2, stdout: '', stderr: expect.stringContaining('permission is denied') };
    expect(asUser(`run linear --save ${done}`)).toMatchObject(refused);
    expect(asUser(`run ${open}`)).toMatchObject(refused);
    expect(asUser(`run ${done}`).status).toBe(0);
    expect(asUser(`run ${open} --save ${name}.mgtproj`).status).toBe(0);
    expect([readFileSync(at(done)).equals(small), existsSync(at(`${name}.mgtproj`))]).toEqual([true, true]);
  },
);

test('processes that save one project at once keep all their work', async () => {
  const ends = [1, 2, 3, 4, 5, 6];
  const save = (tEnd) => start(`run enzyme --scheme hmm0 --t-end ${tEnd} --save shared.mgtproj --json`).ended;
  const printed = (await Promise.all(ends.map(save))).flatMap(({ stdout }) => JSON.parse(stdout).runs);
  const kept = json('run shared.mgtproj').runs.sort((a, b) => a.tEnd - b.tEnd);
  expect(kept).toMatchObject(printed);
});
