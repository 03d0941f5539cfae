import { describe, expect, test } from 'vitest';
import { LIBRARY_FUNCTIONS } from '../../src-worker/system/operations.js';
import { SIGNATURES } from '../../src-worker/language/functions.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { distance, exampleProblem, orderOf, paperCase, soundRun } from '../support/runs.js';

const taylor = { derivative: 'taylor' };

test.each(['hmm6', 'hmm4+2'])('%s comes within 1e-13 on the enzyme model', (scheme) => {
  const { problem, slow } = paperCase('enzyme', 0.02);
  const result = soundRun(problem, scheme, taylor);
  expect(distance(result, slow)).toBeLessThan(1e-13);
  expect(result.settings.eta).toBeUndefined();
});

test.each([
  ['hmm1', 2, {}],
  ['hmm3', 4, {}],
  ['hmm1+2', 4, {}],
  ['hmm1+1', 3, { correct: 'manifold' }],
  ['hmm2', 3, { micro: 'exact' }],
  ['hmm2', 3, { micro: 'euler' }],
])('%s has order %d in ε with %j', (scheme, order, settings) => {
  const errors = [0.02, 0.01].map((eps) => {
    const problem = exampleProblem('linear', eps, 5);
    const exact = Object.values(solveReference(problem).final);
    return distance(soundRun(problem, scheme, { ...taylor, ...settings }), exact);
  });
  expect(Math.abs(orderOf(errors) - order)).toBeLessThan(0.25);
});

const ARGUMENTS = { pow: 'u, 1.5 + v', atan2: 'u, v - 2', acosh: 'u + 1' };
const EXPRESSIONS = [
  ...Object.keys(LIBRARY_FUNCTIONS)
    .filter((name) => SIGNATURES.has(name))
    .map((name) => `${name}(${ARGUMENTS[name] ?? 'u'})`),
  ...['sqrt(u)', 'u/v', '1/u', 'u^2.5', '2^u', 'u^3*v^2', '-u*-v', 'abs(-u)', 'max(u, 2*u)', 'mod(u, 3)'],
];

describe('the series of every function are right', () => {
  test.each(EXPRESSIONS)('%s', (expression) => {
    const model = `u = 0.5 + 0.2*sin(t) + 0.05*y\nv = 1 + 0.1*x
      x' = cos(y) - x + ${expression}\n1e-4*y' = ${expression} - 3*y\nx(0) = 0.3\ny(0) = 0\ntime 0..6`;
    const result = soundRun(model, 'auto', { tol: 1e-11 });
    // A wrong coefficient would shorten the steps, or fail the check at their end and hand over.
    expect(result.reduction.share).toBeGreaterThan(0.99);
    expect(result.cost.steps).toBeLessThan(160);
    expect(distance(result, [solveReference({ model }).final.x])).toBeLessThan(1e-10);
  });
});

const RING = `param K = 5, J = 6\nindex k = 1..K periodic\nindex j = 1..J periodic
  square[j,k] = y[j,k]^2\ntotal[k] = sum(j, square[j,k])
  x[k]' = -x[k-1]*(x[k-2] - x[k+1]) - x[k] + 1 - sum(j, square[j,k]*x[k])/J
  1e-4*y[j,k]' = -y[j+1,k]*(y[j+2,k] - y[j-1,k]) - 2*y[j,k] + x[k]*sin(j)/(1 + total[k])
  x[k](0) = k/K\ny[j,k](0) = 0\ntime 0..5`;
const ROD = `param N = 900\nindex i = 1..N\nx' = 1 - x*y[3]\ny[0] = x\ny[N+1] = 0
  1e-5*y[i]' = y[i-1] - 3*y[i] + y[i+1] - y[i]^3\nx(0) = 1\ny[i](0) = 0\ntime 0..3`;
const ZERO_PIVOT = `x' = -x*y\n1e-4*y' = z\n1e-4*z' = x - y - z\nx(0) = 1\ny(0) = 0\nz(0) = 0\ntime 0..5`;

test.each([
  ['nonlinear blocks with sums', RING],
  ['one long band', ROD],
  ['a zero on the diagonal', ZERO_PIVOT],
])('the reduction solves with %s', (_, model) => {
  const reference = solveReference({ model, samples: 2 });
  const exact = reference.slow.map((name) => reference.final[name]);
  const auto = soundRun({ model, samples: 2 }, 'auto', { tol: 1e-9 });
  expect(auto.reduction.share).toBeGreaterThan(0.95);
  expect(distance(auto, exact)).toBeLessThan(1e-8);
  expect(distance(soundRun({ model, samples: 2 }, 'hmm2', { ...taylor, dt: 0.01 }), exact)).toBeLessThan(
    1e-7,
  );
});
