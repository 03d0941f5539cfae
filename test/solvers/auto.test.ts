import { expect, test } from 'vitest';
import { errorOverTime } from '../../src-worker/run/errors.js';
import { describeReduction } from '../../src-worker/reduce/describe-reduction.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import longRuns from '../reference/long-runs.json';
import { PAPER_CASES, columnOf, distance, exampleProblem, run, soundRun } from '../support/runs.js';

test.each([...longRuns, ...PAPER_CASES])('$model at ε = $eps to $tEnd', ({ model, eps, tEnd, slow }) => {
  const result = soundRun({ ...exampleProblem(model, eps, tEnd), samples: 2 }, 'auto', { tol: 1e-10 });
  expect(distance(result, slow)).toBeLessThan(1e-8);
});

test('the order follows the tolerance and the separation, and the steps do not follow ε', () => {
  const solve = (eps, tol) => soundRun(exampleProblem('chua', eps, 100), 'auto', { tol });
  const [loose, tight, stiff] = [solve(2e-3, 1e-5), solve(2e-3, 1e-11), solve(2e-9, 1e-11)];
  expect(tight.reduction.order).toBeGreaterThan(loose.reduction.order);
  expect(stiff.reduction.order).toBeLessThan(tight.reduction.order);
  expect(stiff.cost.steps).toBeLessThan(1.5 * tight.cost.steps);
  expect(tight.reduction.modellingError).toBeLessThan(1e-11);
  expect(tight.reduction.share).toBeGreaterThan(0.999);
});

test('it solves the full system where the scales are too close, and says so', () => {
  const { reduction } = soundRun(exampleProblem('linear', 0.5, 50), 'auto', { tol: 1e-10 });
  expect(reduction.fullStretches).toEqual([[0, 50]]);
  expect(describeReduction(reduction)).toMatch(/^solved the full system throughout/);
});

test('its dense output is accurate in slow and fast variables, and changes nothing', () => {
  const problem = exampleProblem('chua', 0.02, 400);
  const [result, reference] = [run(problem, 'auto', { tol: 1e-9 }), solveReference(problem)];
  expect(result.reduction.fullStretches.length).toBeGreaterThan(3);
  expect(Math.max(...errorOverTime(result, reference))).toBeLessThan(1e-8);
  const exact = columnOf(reference, 'y').values;
  expect(Math.max(...columnOf(result, 'y').values.map((y, i) => Math.abs(y - exact[i])))).toBeLessThan(3e-8);
  const bare = run({ ...problem, samples: 2 }, 'auto', { tol: 1e-9 });
  expect([bare.final, bare.cost.fEvals]).toEqual([result.final, result.cost.fEvals]);
});

test('stiffness that is left among the slow variables goes to the implicit method', () => {
  const model = `x' = 1e6*(cos(t) - x) - sin(t)\n1e-9*y' = x - y\nx(0) = 1\ny(0) = 0\ntime 0..10`;
  const result = soundRun(model, 'auto');
  expect(distance(result, [Math.cos(10)])).toBeLessThan(1e-8);
  expect(result.cost.steps).toBeLessThan(2000);
});

test('only the chosen variables are stored, and the answer stays whole', () => {
  const problem = exampleProblem('lorenz96', 0.01, 1);
  const [all, some] = [undefined, ['x', 'y[2, 3]']].map((store) => run({ ...problem, store }, 'auto'));
  expect(some.series.columns.map(({ name }) => name).slice(-2)).toEqual(['x[36]', 'y[2,3]']);
  expect(some.series.columns).toHaveLength(37);
  expect(some.final).toEqual(all.final);
  expect(() => run({ ...problem, store: ['w'] }, 'auto')).toThrow('"w" cannot be stored');
});
