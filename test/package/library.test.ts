import { expect, test } from 'vitest';
import { checkModel, InputError, measureError, solve, solveReference } from '../../src-worker/index.js';

const model = "param k = 1\nx' = -k*x\nz' = x\nx(0) = 1\nz(0) = 0\ntime 0..1";

test('solve uses auto unless it is told otherwise', () => {
  expect(solve({ model }).scheme).toBe('auto');
  const rk4 = solve({ model }, { scheme: 'rk4', dt: 0.125, tol: undefined });
  expect(rk4.cost.steps).toBe(8);
  expect(rk4.final.x).toBeCloseTo(Math.exp(-1), 5);
});

test.each([
  [() => solve(model), 'as in { model }'],
  [() => solve(undefined), 'as in { model }'],
  [() => solve({ model: Buffer.from(model) }), "problem.model must be a model's text"],
  [() => solve({ model, tend: 2 }), 'Did you mean "tEnd"?'],
  [() => solve({ model, fast: 'x' }), 'problem.fast must be an array'],
  [() => solve({ model, parameters: new Map([['k', 2]]) }), 'problem.parameters must be an object'],
  [() => solve({ model }, 'radau'), 'The options must be an object'],
  [() => solve({ model }, { settings: { tol: 1e-3 } }), '"settings" is not a field of the options'],
  [() => solve({ model }, { tol: '1e-3' }), 'The tolerance must be'],
  [() => solveReference({ model }, { tol: 1e-3 }), '"tol" is not a field'],
  [() => checkModel({ model, paramters: {} }), 'Did you mean "parameters"?'],
])('a wrong argument is refused: %#', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test.each([
  [{ parameters: { k: 2 } }, 'the parameter "k"'],
  [{ tEnd: 2 }, 'their time span'],
  [{ samples: 7 }, 'their sample times'],
  [{ store: ['x'] }, 'what they store'],
  [{ model: model.replaceAll('z', 'w') }, 'their variables'],
  [{ model: model.replace('-k*x', '4*k*x^2') }, 'its status is "failed"'],
])('an error is not measured against the reference of another problem: %j', (change, message) => {
  expect(() => measureError(solve({ model }), solveReference({ model, ...change }))).toThrow(message);
});

test('an error is measured against a reference only', () => {
  const [run, reference] = [solve({ model }, { scheme: 'rk4', dt: 0.25 }), solveReference({ model })];
  const exact = Math.hypot(run.final.x - Math.exp(-1), run.final.z - (1 - Math.exp(-1)));
  expect(measureError(run, reference).final).toBeCloseTo(exact, 11);
  expect(() => measureError(reference, run)).toThrow('a result of solveReference');
});
