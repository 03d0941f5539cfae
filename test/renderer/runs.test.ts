import { expect, test } from 'vitest';
import { DECAY, openWorkspace, settle, smallProject } from './fake-bridge.js';

async function finished() {
  const workspace = await openWorkspace(smallProject());
  void workspace.running.runExperiment('e');
  await workspace.main.finishJobs();
  const shown = () =>
    workspace.planning.plans.get('e')!.runs.map((run) => workspace.results.shownRun('e', run));
  return { ...workspace, shown };
}

test('an experiment goes from stale through running to done', async () => {
  const { running, main } = await openWorkspace(smallProject());
  expect(running.experimentState('e')).toBe('stale');
  void running.runExperiment('e');
  expect(running.experimentState('e')).toBe('running');
  await main.finishJobs();
  expect(running.experimentState('e')).toBe('done');
});

test('Run computes only what an edit has added', async () => {
  const { edits, running, main } = await finished();
  edits.editExperiment('e', { schemes: [{ scheme: 'hmm1' }, { scheme: 'radau' }] });
  void running.runExperiment('e');
  expect((await main.finishJobs()).map(({ spec }) => spec.scheme)).toEqual(['hmm1']);
});

test('an edit leaves the results stale, and Undo makes them current again', async () => {
  const { edits, document, shown } = await finished();
  edits.editModel('m', { text: DECAY.replace('a = 1', 'a = 2') });
  await settle();
  expect(shown().map(({ isStale }) => isStale)).toEqual([true, true]);
  document.undo();
  await settle();
  expect(shown().map(({ isStale }) => isStale)).toEqual([false, false]);
  // The full system has the eigenvalue (−1 + √0.88)/0.02 = −3.096.
  expect(shown()[1].record!.result.final.x).toBeCloseTo(Math.exp(-3.096), 3);
});

test('stale results are saved with their set-up, and come back on opening', async () => {
  const { edits, main, shown } = await finished();
  const before = shown().map(({ record }) => record!.result.final);
  edits.editExperiment('e', { tEnd: 2 });
  await settle();
  await main.open(main.project);
  expect(shown().map(({ isStale, record }) => isStale && record!.result.final)).toEqual(before);
  expect(main.jobs.size).toBe(0);
});

test('a job that breaks off says why, until the next one starts', async () => {
  const { running, main } = await openWorkspace(smallProject());
  await running.runExperiment('e');
  main.endJob([...main.jobs.keys()][0], 'A thread died.');
  expect(running.jobProblems.get('e')).toBe('A thread died.');
  await running.runExperiment('e');
  expect(running.jobProblems.has('e')).toBe(false);
});

test('deleting an experiment cancels its job', async () => {
  const { running, organise, main } = await openWorkspace(smallProject());
  await running.runExperiment('e');
  expect(main.jobs.size).toBe(1);
  organise.deleteItem('e');
  await settle();
  expect(main.jobs.size).toBe(0);
});

test('two workspaces share nothing', async () => {
  const first = await finished();
  const second = await openWorkspace(smallProject());
  expect([first, second].map(({ running }) => running.experimentState('e'))).toEqual(['done', 'stale']);
});
