import { expect, test } from 'vitest';
import { STUDIES } from '../../src-main/studies/studies.js';
import { notesOn } from '../../src-renderer/results/notes.js';
import { claimsHeadline, judgeClaims } from '../../src-worker/analysis/claims.js';
import { openWorkspace, settle, smallProject } from './fake-bridge.js';

async function afterRun(project) {
  const workspace = await openWorkspace(project);
  void workspace.running.runExperiment('e');
  await workspace.main.finishJobs();
  const edit = (change) => (workspace.edits.editExperiment('e', change), settle());
  const shown = () =>
    workspace.planning.plans.get('e').runs.map((run) => workspace.results.shownRun('e', run));
  return { ...workspace, edit, shown };
}

test('results are stale while the set-up cannot run, and fresh once it is mended', async () => {
  const { edit, shown } = await afterRun(smallProject());
  await edit({ tEnd: -1 });
  expect(shown().map(({ isStale }) => isStale)).toEqual([true, true]);
  await edit({ tEnd: undefined });
  expect(shown().map(({ isStale }) => isStale)).toEqual([false, false]);
});

test('a stale result keeps what was said of it', async () => {
  const { edit, shown, results } = await afterRun(
    smallProject({ schemes: [{ scheme: 'radau' }], reference: false }, "x' = x^2\nx(0) = 1\ntime 0..2"),
  );
  await edit({ tEnd: 3 });
  expect(notesOn(shown(), results)[0]).toMatchObject({ names: 'Radau (stale)', tone: 'danger' });
});

test('removing a scheme never puts its neighbour side by side', async () => {
  const schemes = ['hmm0', 'hmm1', 'radau'].map((scheme) => ({ scheme }));
  const { edit, selection } = await afterRun(smallProject({ schemes }));
  selection.keepDefault();
  await edit({ schemes: schemes.slice(1) });
  expect(selection.chosen.value.map(({ name }) => name)).toEqual(['HMM₁']);
  await edit({ schemes: schemes.slice(2) });
  expect(selection.chosen.value).toEqual([]);
});

test('a stale run takes the place that its scheme now has', async () => {
  const schemes = ['hmm0', 'radau'].map((scheme) => ({ scheme }));
  const { edit, shown } = await afterRun(smallProject({ schemes }));
  await edit({ schemes: schemes.slice(1), tEnd: 0.5 });
  expect(shown()).toMatchObject([{ isStale: true, record: { label: 'Radau', choice: 0 } }]);
});

test('a chosen run stays side by side when its settings are edited, and when that is undone', async () => {
  const schemes = [{ scheme: 'hmm0' }, { scheme: 'radau' }];
  const { edit, selection, document } = await afterRun(smallProject({ schemes }));
  const names = () => selection.chosen.value.map(({ name }) => name);
  selection.keepDefault();
  await edit({ schemes: [{ scheme: 'hmm0', settings: { dt: 0.01 } }, schemes[1]] });
  expect(names()).toEqual(['HMM₀ (stale)', 'Radau']);
  document.undo();
  await settle();
  expect(names()).toEqual(['HMM₀', 'Radau']);
});

test('a removed run is not replaced by another of its scheme', async () => {
  const schemes = [0.01, 0.02, 0.05].map((dt) => ({ scheme: 'hmm0', settings: { dt } }));
  const { edit, selection } = await afterRun(smallProject({ schemes }));
  selection.keepDefault();
  await edit({ schemes: [...schemes.slice(1), { scheme: 'hmm0' }] });
  expect(selection.chosen.value.map(({ name }) => name)).toEqual(['HMM₀ (dt 0.02)']);
});

test('claims that were not measured are not counted as failing', () => {
  const [first, ...others] = judgeClaims(STUDIES[0], []);
  expect(claimsHeadline([first, ...others])).toMatch(/^None of the paper’s \d+ claims was measured$/);
  expect(claimsHeadline([{ ...first, verdict: 'holds' }, ...others])).toMatch(/1 measured: 1 holds$/);
});
