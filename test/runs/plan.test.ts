import { expect, test } from 'vitest';
import { EXAMPLES } from '../../src-main/runs/examples.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { InputError } from '../../src-worker/input-error.js';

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
  expect(planOne({ model: example.model }).spec.problem.model).toBe(example.model);
});
