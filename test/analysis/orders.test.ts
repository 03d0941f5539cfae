import { expect, test } from 'vitest';
import { costRatios } from '../../src-worker/analysis/cost-ratios.js';
import { fitErrors, fitOrders } from '../../src-worker/analysis/orders.js';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';
import { recordsOf } from '../support/experiments.js';

const model = "param mu = 0.01, a = 1\nx' = -a*y\nmu*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..1";
function fitOf(scheme, name, values, change = {}) {
  const sweeps = [{ name, values }];
  const records = recordsOf({ model, schemes: [{ scheme }], sweeps, ...change });
  return fitOrders(records, parseSweeps(sweeps, ['mu', 'a'])[0])[0];
}

test('errors at the floor are left out of the fit', () => {
  const runs = [1, 0.1, 0.01, 0.001].map((h) => ({
    h,
    result: { cost: { steps: 1 }, slow: [] },
    error: { final: Math.max(5 * h ** 3, 2e-8), uncertainty: 1e-8 },
  }));
  expect(fitErrors(runs, ({ h }) => h).observed).toEqual({
    slope: expect.closeTo(3, 9),
    factor: expect.closeTo(5, 9),
  });
  expect(fitErrors(runs.slice(2), ({ h }) => h).observed).toBeUndefined();
});

test('no slope is fitted to the round-off of runs with many more steps than the reference', () => {
  const runs = [1e4, 1e5, 1e6].map((steps) => ({
    result: { cost: { steps }, slow: ['x'], final: { x: 1 } },
    error: { final: 2e-16 * Math.sqrt(steps), uncertainty: 2e-15 },
  }));
  expect(fitErrors(runs, ({ result }) => 1 / result.cost.steps).observed).toBeUndefined();
});

test.each([
  ['hmm1', 'mu', '0.01,0.005,0.0025', 2],
  ['rk4', 'dt', '0.002,0.001', 4, { parameters: { a: 10 } }],
])('%s against %s shows the predicted order', (scheme, name, values, order, change = {}) => {
  const { observed, predicted } = fitOf(scheme, name, values, change);
  expect(predicted.order).toBe(order);
  expect(Math.abs(observed.slope - order)).toBeLessThan(0.25);
});

test('a span of 1/ε lowers the prediction, and there is none without a theory', () => {
  expect(fitOf('hmm1', 'mu', '0.04,0.02', { tEnd: '0.1/mu' }).predicted.order).toBe(1);
  expect(fitOf('hmm1', 'mu', '0.04,0.02', { tEnd: '0.01/mu^2' }).predicted).toBeUndefined();
  expect(fitOf('hmm1', 'a', '1,2').predicted).toBeUndefined();
  expect(fitOf('radau', 'mu', '0.04,0.02').predicted).toBeUndefined();
});

test('a cost is compared only with the base scheme at the same step', () => {
  const choices = [
    ['hmm0', 0.01],
    ['hmm0+1', 0.01],
    ['hmm0+1', 0.02],
  ];
  const schemes = choices.map(([scheme, dt]) => ({ scheme, settings: { dt, ratio: 4 } }));
  // Every fourth step, one of the four stages takes 3 micro-solves in place of 1.
  expect(costRatios(recordsOf({ model, schemes, tEnd: 100 }))).toMatchObject([
    { choice: 1, predicted: 1.25, microSolves: expect.closeTo(1 + 2 / 16, 1) },
  ]);
});
