import { expect, test } from 'vitest';
import { EXAMPLES } from '../../src-main/runs/examples.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { InputError } from '../../src-worker/base/input-error.js';

const model = "param eps = 0.01, a = 1\nx' = -a*y\neps*y' = x - y\nx(0) = 1\ny(0) = 0\ntime 0..1";
const planOne = (change = {}, choice = {}) =>
  planExperiment({ model, schemes: [{ scheme: 'hmm0', ...choice }], ...change })[0];

test('the key ignores the order of parameters, and settings that the scheme does not use', () => {
  expect(planOne({ parameters: { a: 2, eps: 0.1 } }).key).toBe(
    planOne({ parameters: { eps: 0.1, a: 2 } }).key,
  );
  expect(planOne({ parameters: {} }, { settings: { tol: 1e-6, dt: undefined } }).key).toBe(planOne().key);
});

test('whatever changes the result changes the key', () => {
  const problems = [
    {},
    { parameters: { a: 2 } },
    { tEnd: 2 },
    { samples: 7 },
    { model: model.replace('-a', 'a') },
  ];
  const sameProblem = [
    planOne({ repeat: 3 }),
    planOne({}, { scheme: 'hmm1' }),
    planOne({}, { settings: { dt: 0.1 } }),
  ];
  const runs = [...problems.map((problem) => planOne(problem)), ...sameProblem];
  expect(new Set(runs.map(({ key }) => key)).size).toBe(runs.length);
  expect(new Set(runs.map(({ referenceKey }) => referenceKey)).size).toBe(problems.length);
});

test('bad input is refused while planning', () => {
  expect(() => planOne({}, { scheme: 'hmm' })).toThrow(InputError);
  expect(() => planOne({}, { settings: { dt: -1 } })).toThrow(InputError);
  expect(() => planOne({ schemes: [] })).toThrow(/at least one scheme/);
});

test.each(EXAMPLES)('the example $name has a title and a description, and can be planned', (example) => {
  expect(example.model.startsWith(`# ${example.title}\n# ${example.description}\n`)).toBe(true);
  expect(planOne({ model: example.model, schemes: [{ scheme: 'auto' }] }).spec.problem.model).toBe(
    example.model,
  );
});

const sweep = (sweeps, schemes, change = {}) =>
  planExperiment({
    model,
    schemes,
    sweeps: Object.entries(sweeps).map(([name, values]) => ({ name, values })),
    ...change,
  });

test('sweeps combine, and a scheme runs once for the settings that it ignores', () => {
  const runs = sweep({ eps: '0.1,0.2', micro: 'newton,euler', 'micro-steps': '5,9' }, [
    { scheme: 'hmm0' },
    { scheme: 'radau' },
  ]);
  expect(runs.slice(0, 4).map(({ choice, point }) => [choice, point])).toEqual([
    [0, { eps: 0.1, micro: 'newton' }],
    [1, { eps: 0.1 }],
    [0, { eps: 0.1, micro: 'euler', microSteps: 5 }],
    [0, { eps: 0.1, micro: 'euler', microSteps: 9 }],
  ]);
  expect(new Set(runs.map(({ key }) => key)).size).toBe(8);
  expect(new Set(runs.map(({ referenceKey }) => referenceKey)).size).toBe(2);
});

test('a setting given as an expression follows the sweep, and a bad value names its point', () => {
  const schemes = [{ scheme: 'hmm0', settings: { dt: 'a/8' } }];
  expect(sweep({ a: '1,2' }, schemes).map(({ spec }) => spec.settings.dt)).toEqual([0.125, 0.25]);
  expect(() => sweep({ a: '1,-1,2' }, schemes)).toThrow(/At a = -1: .*positive/);
});

test('labels tell two choices of one scheme apart', () => {
  const schemes = ['field', 'manifold'].map((correct) => ({
    scheme: 'hmm0+1',
    settings: { correct, dt: 0.1 },
  }));
  expect(sweep({}, [...schemes, { scheme: 'hmm0' }]).map(({ label }) => label)).toEqual([
    'HMM₀¹ (field)',
    'HMM₀¹ (manifold)',
    'HMM₀',
  ]);
});

test('too many runs or too many samples are refused', () => {
  const schemes = [{ scheme: 'hmm0' }];
  expect(() => sweep({ a: '1..2:250', eps: '1..2:250' }, schemes)).toThrow(/60,000 runs/);
  expect(() => sweep({ a: '1..2:1000' }, schemes, { samples: 1e6 })).toThrow(/fewer variables or samples/);
});
