import { describe, expect, test } from 'vitest';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { solve } from '../../src-worker/run/solve.js';
import { timedSolve } from '../../src-worker/run/timing.js';
import { columnOf, distance, exampleProblem, orderOf, paperCase, run, soundRun } from '../support/runs.js';

const FORCED = `param eps = 0.02
  u' = -v + 0.3*p*q + 0.5*sin(1.3*t)
  v' = u - 0.2*v + p
  eps*p' = u - 2*p - p^3 + 0.5*q + 0.4*cos(t)
  2*eps*q' = v - 3*q + sin(p) - 0.3*q^3
  u(0) = 1; v(0) = 0; p(0) = -1; q(0) = 2
  time 0..12`;

const RINGS = `param eps = 0.02
  index k = 1..5 periodic
  index j = 1..4 periodic
  x[k]' = -x[k-1]*(x[k-2] - x[k+1]) - x[k] + 1 - 0.3*sum(j, y[j,k])
  eps*y[j,k]' = -y[j+1,k]*(y[j+2,k] - y[j-1,k]) - y[j,k] + 0.1*j*x[k]
  x[k](0) = k/5; y[j,k](0) = 0
  time 0..4`;

const exactSlow = (problem) => {
  const reference = solveReference(problem);
  return reference.slow.map((name) => reference.final[name]);
};

describe.each([
  ['a forced model with coupled nonlinear fast variables and two factors', FORCED, exactSlow],
  ['rings whose forcing depends on the position', RINGS, exactSlow],
  [
    'Davis-Skodje, against its exact solution',
    `param eps = 0.02\nx' = -x\nz' = y\neps*y' = -y + x/(1 + x) - eps*x/(1 + x)^2\nx(0) = 2\ny(0) = 2/3\nz(0) = 0\ntime 0..3`,
    () => [2 * Math.exp(-3), Math.log(3 / (1 + 2 * Math.exp(-3)))],
  ],
  [
    'Kaps, against its exact solution',
    `param eps = 0.02\nx' = y - x - x^2\neps*y' = x^2 - y - 2*eps*y\nx(0) = 1\ny(0) = 1\ntime 0..2`,
    () => [Math.exp(-2)],
  ],
  [
    'Prothero-Robinson, against its exact solution',
    `param eps = 0.02\nx' = y\neps*y' = cos(t) - y - eps*sin(t)\nx(0) = 0\ny(0) = 1\ntime 0..4`,
    () => [Math.sin(4)],
  ],
])('%s', (_, model, exactOf) => {
  const problems = [0.004, 0.002, 0.001].map((eps) => ({ model, parameters: { eps } }));
  const exact = problems.map(exactOf);
  test.each([
    ['hmm0', 1],
    ['hmm0+1', 2],
    ['hmm1+1', 3],
  ])('%s has order %d on default settings', (scheme, order) => {
    const errors = problems.map((problem, i) => distance(soundRun(problem, scheme), exact[i]));
    expect(Math.abs(orderOf(errors) - order)).toBeLessThan(0.25);
  });
});

describe("Chua with the paper's steps", () => {
  const { problem, slow, schemeErrors } = paperCase('chua', 0.02);
  const results = Object.fromEntries(
    Object.keys(schemeErrors).map((scheme) => [
      scheme,
      run(problem, scheme, { dt: 0.02, ratio: 5, degree: 3, eta: 1e-4 }),
    ]),
  );

  test.each(Object.entries(schemeErrors))('%s has the known error %d', (scheme, known) => {
    expect(results[scheme].warnings).toEqual([]);
    expect(Math.abs(Math.log2(distance(results[scheme], slow) / known))).toBeLessThan(1);
  });

  test.each([
    ['hmm0+1', 'hmm0'],
    ['hmm1+1', 'hmm1'],
  ])('%s takes at most 1.2 times the micro-solves of %s', (multigrid, base) => {
    expect(results[multigrid].cost.microSolves / results[base].cost.microSolves).toBeLessThan(1.2);
  });

  test('F_K takes 2^(K+1) − 1 micro-solves at each of four stages', () => {
    for (const [scheme, solves] of [
      ['hmm0', 1],
      ['hmm1', 3],
      ['hmm2', 7],
    ]) {
      expect(results[scheme].cost.microSolves / (4 * 5000)).toBeCloseTo(solves, 1);
    }
  });

  test('the fast variable is reported at the top order', () => {
    const exact = solveReference(problem).final.y;
    expect(Math.abs(results['hmm1+1'].final.y - exact)).toBeLessThan(1e-7);
  });

  test('neither samples nor repeats change the answer or the counts', () => {
    const again = timedSolve({
      problem: { ...problem, samples: 7 },
      scheme: 'hmm0+1',
      settings: results['hmm0+1'].settings,
      repeat: 2,
    });
    expect(again.final.x1).toBe(results['hmm0+1'].final.x1);
    expect({ ...again.cost, seconds: 0 }).toEqual({ ...results['hmm0+1'].cost, seconds: 0 });
  });
});

test('a ratio and a degree for each of three levels give the error of the direct scheme', () => {
  const { problem, slow } = paperCase('linear', 0.04);
  const settings = { dt: 0.002, derivative: 'central', eta: 1e-3 };
  const multigrid = run(problem, 'hmm0+3', { ...settings, ratio: [2, 3, 5], degree: [4, 3, 2] });
  expect(distance(multigrid, slow) / distance(run(problem, 'hmm3', settings), slow)).toBeCloseTo(1, 1);
});

test.each([
  ['singular', 0],
  ['beside the repelling root', -0.99],
  ['far away', 300],
])('the attracting root is found from a start that is %s', (_, start) => {
  const model = `param eps = 1e-4\nx' = y\neps*y' = 1 - y^2\nx(0) = 0\ny(0) = ${start}\ntime 0..1`;
  const { final } = soundRun(model, 'hmm1');
  expect(final.y).toBeCloseTo(1, 12);
  expect(final.x).toBeCloseTo(1 + 1e-4 * Math.log((1 + start) / 2), 9);
});

test('a "fast" line means the same as a factor', () => {
  const { problem, slow } = paperCase('enzyme', 0.02);
  const model = `param eps = 0.02\nfast y\nx' = -x + (x + 0.5)*y\ny' = (x - (x + 1)*y)/eps\nx(0) = 1\ny(0) = 0\ntime 0..20`;
  expect(distance(soundRun(model, 'hmm1+1'), slow) / distance(soundRun(problem, 'hmm1+1'), slow)).toBeCloseTo(
    1,
    2,
  );
});

test('the layer is measured: it lasts as many decay times at any ε', () => {
  const ends = [1e-2, 1e-7].map(
    (eps) => soundRun(exampleProblem('robertson', eps, 50), 'hmm0').layerEnd / eps,
  );
  expect(ends[0]).toBeGreaterThan(20);
  expect(ends[1]).toBeGreaterThan(ends[0]);
  expect(ends[1]).toBeLessThan(200);
});

test('a run can be cancelled, and keeps its samples so far', () => {
  let share = 0;
  const hooks = { onProgress: (done) => (share = done), isCancelled: () => share > 0.3 };
  const { status, series, final } = solve(
    { problem: { model: FORCED }, scheme: 'hmm1', settings: { dt: 1e-4 } },
    hooks,
  );
  expect([status, final]).toEqual(['cancelled', {}]);
  expect(series.times.at(-1)).toBeGreaterThan(3);
  expect(series.times.at(-1)).toBeLessThan(12);
});

test.each([
  [{ dt: 0 }, /positive/],
  [{ dt: 1e-15 }, /steps/],
  [{ ratio: 2.5 }, /whole number/],
  [{ ratio: [2, 3] }, /2 values.*1 coarse level/],
  [{ micro: 'magic' }, /newton, euler, exact/],
])('refuses the settings %j', (settings, message) => {
  expect(() => run(FORCED, 'hmm0+1', settings)).toThrow(message);
});

test('a linear but dense fast system is not factored for every micro-solve', () => {
  const model = `index k = 1..40\nm = sum(k, y[k])/40\nx' = -m\n0.001*y[k]' = x + m/2 - (1 + x/9)*y[k]
    x(0) = 1\ny[k](0) = k/40\ntime 0..1`;
  const result = soundRun(model, 'hmm2');
  expect(result.cost.factorizations).toBeLessThan(result.cost.microSolves / 4);
  expect(distance(result, exactSlow({ model }))).toBeLessThan(1e-6);
});

test('a variable that grows from zero does not end the layer of the others', () => {
  const model = `param eps = 0.01
    u' = 1; eps*r' = u^2 - r; x' = y - 2*x; eps*y' = x - y
    u(0) = 0; r(0) = 0; x(0) = 1; y(0) = 0; time 0..2`;
  const gapAfterLayer = (eps) => {
    const problem = { model, parameters: { eps }, samples: 2001 };
    const [reduced, full] = ['hmm0', 'radau'].map((scheme) => soundRun(problem, scheme));
    const exact = columnOf(full, 'y').values;
    return Math.max(...columnOf(reduced, 'y').values.map((value, i) => Math.abs(value - exact[i])));
  };
  expect(gapAfterLayer(0.001)).toBeLessThan(0.005);
});
