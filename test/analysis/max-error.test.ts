import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { measureError } from '../../src-worker/run/errors.js';
import { verdictOf } from '../../src-worker/analysis/verdict.js';
import { errorFigure } from '../../src-worker/figures/time-figures.js';
import { workPrecisionFigure } from '../../src-worker/figures/work-precision.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { columnOf, run } from '../support/runs.js';

const SETTLES = readFileSync('test/cases/settles.mgt', 'utf8');

function measured(problem, schemes, settings = {}) {
  const reference = solveReference(problem);
  return schemes.map((scheme, choice) => {
    const result = run(problem, scheme, settings);
    return {
      choice,
      label: scheme,
      point: {},
      spec: { problem },
      result,
      error: measureError(result, reference),
    };
  });
}

test('it is the worst share of a variable’s size after the layer, fast variables included', () => {
  // x = exp(−t), and y = 500 (exp(−t) − exp(−t/ε))/(1 − ε), which the quasi-steady state takes for 500 x.
  const model =
    "param eps = 0.01\nx' = -x\neps*y' = 500*x - y\nx(0) = 1\ny(0) = 0\nbig = 1e6*(y - 500*x)\ntime 0..3";
  const [{ result, error }] = measured({ model }, ['hmm0'], { dt: 0.01 });
  const exact = (t) => (500 * (Math.exp(-t) - Math.exp(-t / 0.01))) / 0.99;
  const gaps = result.series.times
    .filter((t) => t >= result.layerEnd)
    .map((t) => exact(t) - 500 * Math.exp(-t));
  const expected = Math.max(...gaps.map(Math.abs)) / exact(Math.log(100) / 99);
  expect(error.maxError / expected).toBeCloseTo(1, 3);
  expect(error.final).toBeLessThan(1e-9);
});

test('samples within the initial layer do not count', () => {
  const problem = { model: SETTLES };
  const result = run(problem, 'hmm1');
  const reference = solveReference(problem);
  const before = measureError(result, reference).maxError;
  columnOf(result, 'x').values[1] += 30;
  const after = measureError(result, reference);
  expect([after.maxError, Math.round(after.maxErrorOverTime[1])]).toEqual([before, 10]);
});

test('it ranks schemes that all end at one steady state', () => {
  const runs = measured({ model: SETTLES }, ['hmm0', 'radau']);
  expect(verdictOf(runs, 'evaluations', 'error')).toContain('below what the reference can measure');
  expect(verdictOf(runs, 'evaluations', 'maxError')).toMatch(/^radau is the most accurate/);
  const { curves, y } = workPrecisionFigure(runs, 'evaluations', 'maxError');
  expect([y.name, curves[0].y[0]]).toEqual(['Max error, relative', runs[0].error.maxError]);
  expect(Math.max(...errorFigure({ runs }, 'maxError').curves[0].y)).toBe(runs[0].error.maxError);
});

test('a variable that stays at 0, or at round-off, does not swamp the others', () => {
  const model = "x' = -x\nz' = 0\nw' = (x + 0.1) - x - 0.1\nx(0) = 1; z(0) = 0; w(0) = 0\ntime 0..1";
  const [{ error }] = measured({ model, samples: 11 }, ['rk4'], { dt: 0.1 });
  const growth = 1 - 0.1 + 0.1 ** 2 / 2 - 0.1 ** 3 / 6 + 0.1 ** 4 / 24;
  expect(error.maxError / (growth ** 10 - Math.exp(-1))).toBeCloseTo(1, 4);
  expect(error.maxErrorBelowReference).toBe(false);
});

test('the verdict says when not every variable is stored', () => {
  const verdict = (store) =>
    verdictOf(measured({ model: `${SETTLES}\nq = x*y`, store }, ['hmm0']), 'evaluations', 'maxError');
  expect(verdict(['x'])).toContain('covers only the stored variables');
  expect(verdict(['q'])).toMatch(/^hmm0 reaches an error of .* rests on the error at the end time/);
});
