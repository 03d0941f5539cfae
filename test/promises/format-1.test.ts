// The fixture was written by the first release. Never write it anew: it stands for the files that users have.
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { experimentOf, keysOf } from '../../src-main/projects/experiments.js';
import { readProject } from '../../src-main/projects/read-project.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { temporaryFolder } from '../support/temporary-folder.js';

vi.mock('../../src-worker/run/version.js', () => ({ ENGINE_VERSION: 'a later one' }));

const folder = temporaryFolder();
const { project, results, notices } = await readProject(join(import.meta.dirname, 'format-1.mgtproj'));
const [settings, sweeps, edited, failing] = project.experiments;
const setUps = [settings, sweeps, failing].map((stored) => experimentOf(project, stored));
const resultsOf = (setUp) => planExperiment(setUp).map(({ key }) => results.get(key));

test('its models and experiments open whole', () => {
  expect(notices).toEqual([]);
  expect(project.models.map(({ name }) => name)).toEqual(['Lag ε', 'Blow-up', 'Unfinished']);
  expect(settings).toMatchObject({
    notes: 'Two lines of notes,\nwith “quotes” and <b>markup</b>.',
    parameters: { a: 2 },
    fast: ['y'],
    tEnd: 'a/2',
    repeat: 2,
  });
  expect(new Set(settings.schemes.flatMap((choice) => Object.keys(choice.settings ?? {}))).size).toBe(11);
  expect(sweeps).toMatchObject({ store: ['x', 'energy'], logTime: true, study: 'linear' });
  expect(edited).toMatchObject({ tEnd: 2, lastRun: { tEnd: 1, model: project.models[0].text } });
  expect(failing.reference).toBe(false);
});

test('every run and reference finds its result by key', () => {
  const runs = [...setUps, edited.lastRun].flatMap(planExperiment);
  expect([runs.length, results.size]).toEqual([13, 18]);
  for (const { key, referenceKey, spec } of runs) {
    const { parameters = {} } = spec.problem;
    expect(results.get(key)).toMatchObject({ engine: '1', scheme: spec.scheme, parameters });
    if (referenceKey) expect(results.get(referenceKey)).toMatchObject({ scheme: 'reference', parameters });
  }
  expect([...results.keys()].filter((key) => !keysOf(project).has(key))).toEqual([]);
});

test('its results hold what was computed', () => {
  const [auto] = resultsOf(edited.lastRun);
  expect(auto.reduction).toMatchObject({
    order: 2,
    reason: 'layer',
    fullStretches: [[0, expect.any(Number)]],
  });
  expect(auto.final).toMatchObject({ x: 0.36787944120119426, undefined_here: NaN });
  // For so small an ε, x is e^(−t).
  const [{ values, low, high }] = auto.series.columns;
  const decay = [0, 1 / 3, 2 / 3, 1].map((t) => expect.closeTo(Math.exp(-t), 4));
  expect([[...values], low[2], high[2] > low[2]]).toEqual([decay, decay[2], true]);
  expect(resultsOf(setUps[1])[0].series.columns.map(({ name }) => name)).toEqual(['x', 'energy']);
  expect(resultsOf(setUps[2])).toMatchObject([{ status: 'failed', failure: { time: expect.closeTo(1, 6) } }]);
  expect(results.get(planExperiment(setUps[0])[0].referenceKey).uncertaintyOverTime).toHaveLength(5);
});

test('a later engine saves it without loss', async () => {
  const path = join(folder, 'again.mgtproj');
  await writeProject(path, { project, results }, 'absent');
  expect(await readProject(path)).toMatchObject({ project, results, notices: [] });
});
