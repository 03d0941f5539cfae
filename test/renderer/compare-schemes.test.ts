import { expect, test } from 'vitest';
import { describeOverrides } from '../../src-renderer/state/set-ups.js';
import { parseModel } from '../../src-worker/language/model.js';
import { parameterFormulas } from '../../src-worker/language/write-parameters.js';
import { DECAY, openWorkspace, settle, smallProject } from './fake-bridge.js';

const UNSPLIT = "x' = -y\ny' = 100*(x - y)\nx(0) = 1\ny(0) = 1\ntime 0..1";

async function opened(project?) {
  const workspace = await openWorkspace(project);
  const { document, navigation, open } = workspace;
  const shown = () => document.project.value.experiments.find(({ id }) => id === navigation.shownId.value)!;
  function compare(tried?: Record<string, number>) {
    open.compareSchemes(document.project.value.models[0], tried);
    return shown();
  }
  return { ...workspace, shown, compare };
}

const schemesOf = ({ schemes }) => schemes.map(({ scheme }) => scheme);

test.each([
  { parameters: { eps: 0.5 } },
  { parameters: { gone: 1 } },
  { tEnd: 2 },
  { fast: ['x'] },
  { sweeps: [{ name: 'a', values: [1, 2] }] },
])('an experiment with %j is left alone, and the model gets one of its own', async (override) => {
  const { compare, document, notices } = await opened(smallProject(override));
  const { id } = compare();
  expect(id).not.toBe('e');
  expect(document.itemWithId('e')).toEqual(smallProject(override).experiments[0]);
  expect([...notices.toasts.keys()]).toEqual([expect.stringContaining('“First” overrides the model')]);
  expect(compare().id).toBe(id);
});

test.each([{}, { parameters: {} }, { parameters: { eps: 0.01 } }, { samples: 11 }])(
  'an experiment with %j poses the model’s problem, and is used again',
  async (setUp) => {
    const { compare } = await opened(smallProject(setUp));
    expect(compare()).toEqual(smallProject(setUp).experiments[0]);
  },
);

test('the sliders’ values are what is solved, and Keep then finds that experiment again', async () => {
  const { compare, main, results, trials } = await opened(smallProject());
  const { id, name } = compare({ a: 0 });
  expect(name).toBe('Decay, a = 0');
  const radau = (await main.finishJobs()).find(({ spec }) => spec.scheme === 'radau')!;
  // With a = 0, x' = 0.
  expect(results.recordOf(radau)!.result.final.x).toBeCloseTo(1, 12);
  trials.setTrial('m', parseModel(DECAY), new Map([['a', 0]]));
  trials.keepTrial('m', parseModel(DECAY));
  expect(compare().id).toBe(id);
});

test('the first schemes follow the model’s fast variables, both ways', async () => {
  const { compare, edits } = await opened({ ...smallProject({}, UNSPLIT), experiments: [] });
  const { id } = compare();
  edits.editModel('m', { text: `fast y\n${UNSPLIT}` });
  expect(schemesOf(compare())).toEqual(['hmm0', 'hmm0+1', 'hmm1', 'mgt', 'radau', 'auto']);
  edits.editModel('m', { text: UNSPLIT });
  expect(compare()).toMatchObject({ id, schemes: [{ scheme: 'radau' }, { scheme: 'auto' }] });
});

test('the user’s own schemes gain the reduced ones once, and may lose them again', async () => {
  const own = [{ scheme: 'rk8', settings: { tol: 1e-6 } }];
  const { compare, edits, main } = await opened(smallProject({ schemes: own }, UNSPLIT));
  compare();
  await main.finishJobs();
  edits.editModel('m', { text: `fast y\n${UNSPLIT}` });
  expect(compare().schemes).toEqual([
    { scheme: 'hmm0' },
    { scheme: 'hmm0+1' },
    { scheme: 'hmm1' },
    { scheme: 'mgt' },
    ...own,
  ]);
  await main.finishJobs();
  edits.editExperiment('e', { schemes: own });
  expect(compare().schemes).toEqual(own);
});

test.each([{ parameters: { eps: 0.3 } }, { schemes: [{ scheme: 'rk8' }] }, { samples: 7 }])(
  'an example opens as it is shipped after its copy got %j',
  async (edit) => {
    const { open, catalogue, edits, shown } = await opened();
    const [example] = catalogue.examples.value;
    open.openExample(example);
    const first = shown();
    edits.editExperiment(first.id, { notes: 'Seen.', parameters: {} });
    open.openExample(example);
    expect(shown().id).toBe(first.id);
    edits.editExperiment(first.id, edit);
    open.openExample(example);
    expect(shown()).toEqual({ ...first, id: expect.not.stringContaining(first.id), name: `${first.name} 2` });
  },
);

test('a study is not added again when its saved fields come back in another order', async () => {
  const { open, catalogue, document, main } = await opened();
  open.openStudies(catalogue.studies.value);
  const { models, experiments } = document.project.value;
  const reversed = experiments.map((experiment) => Object.fromEntries(Object.entries(experiment).reverse()));
  await main.open({ models, experiments: reversed });
  open.openStudies(catalogue.studies.value);
  expect(document.project.value.experiments).toEqual(experiments);
});

test('a trial outlasts other edits, and ends with an edit of its parameter or with the project', async () => {
  const { trials, main } = await opened(smallProject());
  const tried = (text: string) => Object.fromEntries(trials.trialOn('m', parseModel(text)));
  trials.setTrial('m', parseModel(DECAY), new Map(Object.entries({ eps: 0.1, a: 2 })));
  await settle();
  expect(tried(`${DECAY}\n# A remark`)).toEqual({ eps: 0.1, a: 2 });
  expect(tried(DECAY.replace('a = 1', 'a = 5'))).toEqual({ eps: 0.1 });
  await main.open(smallProject());
  expect(tried(DECAY)).toEqual({});
});

test('overrides are described beside the model’s values', () => {
  const setUp = { schemes: [], parameters: { eps: 0.5, a: 1, b: 4 }, sweeps: [{ name: 'b', values: [1] }] };
  expect(describeOverrides(setUp, parseModel(DECAY))).toEqual(['eps = 0.5 (model: 0.01)']);
  const close = { schemes: [], parameters: { a: 1.00001, b: 1000 / 7 } };
  expect(describeOverrides(close, parseModel(DECAY))).toEqual([
    'a = 1.00001 (model: 1)',
    'b = 142.9 (model: 3)',
  ]);
});

test('a formula is a value that uses another part of the model', () => {
  const model = parseModel(
    "param a = 4/2, b = 3*a, c = 2*pi, d = max(a, b) # note\nx' = -a*b*c*d*x\nx(0) = 1",
  );
  expect(Object.fromEntries(parameterFormulas(model))).toEqual({ b: '3*a', d: 'max(a, b)' });
});
