import { describe, expect, test } from 'vitest';
import { Matrix } from 'ml-matrix';
import { radauTable } from '../../src-worker/solvers/full/radau-table.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { PAPER_CASES, columnOf, distance, orderOf, run, soundRun } from '../support/runs.js';

const PROTHERO_ROBINSON = `param eps = 1e-6\neps*y' = cos(t) - y - eps*sin(t)\ny(0) = 1\ntime 0..30`;
const ROTATION = `x' = -v\nv' = x\nx(0) = 1\nv(0) = 0\ntime 0..10`;

describe.each(['radau', 'auto'])('%s on a stiff problem', (scheme) => {
  test.each([1e-3, 1e-6, 1e-10])('meets the tolerance %d between its steps on a stiff problem', (tol) => {
    const result = soundRun(PROTHERO_ROBINSON, scheme, { tol });
    const errors = columnOf(result, 'y').values.map((value, i) =>
      Math.abs(value - Math.cos(result.series.times[i])),
    );
    expect(Math.max(...errors)).toBeLessThan(3 * tol);
    expect(result.cost.steps).toBeLessThan(200);
  });
});

describe.each(['radau', 'rk8', 'auto'])('%s', (scheme) => {
  test('the output points do not change the answer', () => {
    const [few, many] = [2, 5000].map((samples) => run({ model: ROTATION, samples }, scheme));
    expect(few.final).toEqual(many.final);
    expect(few.cost.fEvals).toBe(many.cost.fEvals);
  });

  test('extremes between samples are kept', () => {
    const { low, high } = columnOf(run({ model: ROTATION, samples: 2 }, scheme), 'v');
    expect(low[1]).toBeCloseTo(-1, 3);
    expect(high[1]).toBeCloseTo(1, 3);
  });

  test.each([
    [`x' = x^2\nx(0) = 1\ntime 0..2`, 'blow-up', 1],
    [`x' = -1\nz' = sqrt(x)\nx(0) = 1\nz(0) = 1\ntime 0..2`, 'model', 1],
    [`x' = 1/x\nx(0) = 0\ntime 0..2`, 'model', 0],
  ])('a failure is a result with its time: %j', (model, kind, time) => {
    const { status, failure, series } = run(model, scheme);
    expect([status, failure.kind]).toEqual(['failed', kind]);
    expect(failure.time).toBeCloseTo(time, 5);
    expect(series.columns.every(({ values }) => values.every(Number.isFinite))).toBe(true);
  });
});

describe('rk8', () => {
  test('has order 8', () => {
    const [loose, tight] = [1e-5, 1e-11].map((tol) =>
      soundRun({ model: ROTATION, tEnd: 200 }, 'rk8', { tol }),
    );
    const [high, low] = [loose, tight].map((result) => distance(result, [Math.cos(200), Math.sin(200)]));
    expect(Math.log(high / low) / Math.log(tight.cost.steps / loose.cost.steps)).toBeCloseTo(8, 0);
  });

  test('its dense output follows a forced solution', () => {
    const result = soundRun(`x' = cos(t)*x\nx(0) = 1\ntime 2..20`, 'rk8', { tol: 1e-11 });
    const exact = (i) => Math.exp(Math.sin(result.series.times[i]) - Math.sin(2));
    expect(Math.max(...columnOf(result, 'x').values.map((x, i) => Math.abs(x - exact(i))))).toBeLessThan(
      1e-9,
    );
  });
});

describe('rk4', () => {
  test('has order 4, and counts four evaluations a step and one to start', () => {
    const results = [0.1, 0.05, 0.025].map((dt) => soundRun(ROTATION, 'rk4', { dt }));
    expect(orderOf(results.map((result) => distance(result, [Math.cos(10), Math.sin(10)])))).toBeCloseTo(
      4,
      1,
    );
    expect(results[0].cost).toMatchObject({ steps: 100, fEvals: 401, gEvals: 0, microSolves: 0 });
  });

  test('its last step lands on the end time', () => {
    expect(distance(soundRun(ROTATION, 'rk4', { dt: 0.003 }), [Math.cos(10), Math.sin(10)])).toBeLessThan(
      1e-10,
    );
  });

  test('its default step is stable on a stiff problem', () => {
    const { problem, slow } = PAPER_CASES.find(({ model }) => model === 'chua');
    expect(distance(soundRun(problem, 'rk4'), slow)).toBeLessThan(1e-7);
  });
});

test.each(PAPER_CASES)(
  'the reference for $model at ε = $eps is exact, and knows its error',
  ({ model, problem, slow, uncertainty }) => {
    const reference = solveReference(problem);
    expect(distance(reference, slow)).toBeLessThan(model === 'lorenz96' ? 1e-9 : 1e-11);
    expect(distance(reference, slow)).toBeLessThan(2 * (reference.uncertainty + uncertainty));
    expect(reference.warnings).toEqual([]);
  },
);

test('the reference says when chaos defeats it', () => {
  const model = `x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0) = 1\ny(0) = 1\nz(0) = 1\ntime 0..80`;
  const { warnings, uncertainty } = solveReference({ model });
  expect(warnings.map(({ kind }) => kind)).toEqual(['accuracy']);
  expect(uncertainty).toBeGreaterThan(0.1);
});

test.each([3, 5, 7])("the stored eigenbasis of Radau's table with %d stages is one", (stages) => {
  const { derivative, shifts, fromEigenbasis, toEigenbasis } = radauTable(stages);
  const matrixOf = (entries) => Matrix.from1DArray(stages, stages, [...entries]);
  const blocks = Matrix.zeros(stages, stages).set(0, 0, shifts[0]);
  for (let at = 1; at < stages; at += 2) {
    const [a, b] = shifts.subarray(at);
    blocks.setSubMatrix(
      [
        [a, -b],
        [b, a],
      ],
      at,
      at,
    );
  }
  const found = matrixOf(toEigenbasis).mmul(matrixOf(derivative)).mmul(matrixOf(fromEigenbasis));
  expect(found.sub(blocks).norm()).toBeLessThan(1e-9);
});
