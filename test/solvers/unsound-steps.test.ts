import { describe, expect, test } from 'vitest';
import { bestAttempt } from '../../src-worker/run/attempts.js';
import { caseText, run, soundRun } from '../support/runs.js';

const causesOf = ({ failure, warnings }) => [failure, ...warnings].map((found) => found?.cause).join();

describe('a correction that a forcing drives', () => {
  const problem = { model: caseText('loss'), tEnd: 40 };
  const exact = soundRun(problem, 'radau').final.x;

  test.each(['hmm0+1', 'hmm1', 'hmm0+2'])('is resolved by the defaults of %s', (scheme) => {
    // The fast variable's start accounts for 2.3e-5.
    expect(Math.abs(soundRun(problem, scheme).final.x - exact)).toBeLessThan(5e-5);
  });

  test.each([
    { dt: 0.1, ratio: 20 },
    { dt: 0.05, ratio: 10 },
    { dt: 0.05, ratio: 10, correct: 'manifold' },
    { dt: 0.013, ratio: 30 },
  ])('is missed with %j, which is said', (settings) => {
    expect(causesOf(run(problem, 'hmm0+1', settings))).toMatch(/misses its correction/);
  });
});

test.each(['rk4', 'hmm0'])('%s notices a step that is a multiple of the forcing period', (scheme) => {
  const model = `x' = cos(2*pi*t)^2 + y - y\n1e-3*y' = -y\nx(0) = 1\ny(0) = 0\ntime 0..200`;
  expect(causesOf(run(model, scheme, { dt: 4 }))).toMatch(/too long for x/);
});

test.each(['hmm0', 'hmm0+1'])(
  '%s does not forgive a wrong step because the solution grows afterwards',
  (scheme) => {
    const { warnings } = run({ model: caseText('rober'), tEnd: 1e9 }, scheme, { dt: 2e4 });
    expect(warnings.find(({ kind }) => kind === 'macro-step').time).toBeLessThan(1);
  },
);

test('an unstable step is named before its mode has grown into view', () => {
  const model = `x' = -100*(x - 1)\n1e-6*y' = x - y\nx(0) = 1 + 1e-14\ny(0) = 1\ntime 0..0.3`;
  expect(causesOf(run(model, 'hmm0', { dt: 0.04 }))).toMatch(/is unstable:/);
  soundRun(model, 'hmm0', { dt: 0.025 });
});

test.each([20, 40, 400])('radau warns on an unstable ring of %d oscillators', (N) => {
  const problem = { model: caseText('hopf-ring'), parameters: { N } };
  expect(causesOf(run(problem, 'radau'))).toMatch(/keeps to an unstable state/);
  soundRun({ ...problem, tEnd: 0.9 }, 'radau');
});

test.each(['auto', 'radau', 'rk8', 'imex', 'mgt', 'mgt0+1'])(
  '%s warns when its own errors end a delayed Hopf passage',
  (scheme) => {
    const model =
      "0.01*v' = v - v^3/3 - w; w' = v - a; a' = -0.02\nv(0) = 1.3; w(0) = 0.5; a(0) = 1.3; time 0..25";
    for (const tol of [1e-4, 1e-8]) {
      const { time } = run(model, scheme, { tol }).warnings.find(({ cause }) => /unstable state/.test(cause));
      // The equilibrium loses its stability at t = 15.
      expect(Math.abs(time - 15)).toBeLessThan(1.5);
    }
  },
);

test.each([
  ['growth', "x' = x; x(0) = 1e-9; time 0..60"],
  ['a spiral out of zero', "x' = x - 5*y - x^3; y' = 5*x + y; x(0) = 1e-10; y(0) = 0; time 0..60"],
  ['an epidemic', "s' = -2*s*i; i' = 2*s*i - i; s(0) = 1; i(0) = 1e-10; time 0..80"],
  ['relaxation', "x' = y; 1e-6*y' = (1 - x^2)*y - x; x(0) = 2; y(0) = 0; time 0..6"],
])('%s is no rest on an unstable state', (_, model) => {
  for (const tol of [1e-4, 1e-8]) soundRun(model, 'auto', { tol });
});

test('a Hopf point among 120 coupled fast variables ends a reduced run', () => {
  const model = `index k = 1..118\nx' = 1\n1e-4*u' = (x - 1)*12*u - 8*v + 0.01*w[1]\n1e-4*v' = 8*u + (x - 1)*12*v
    1e-4*w[k]' = x - (1 + k/100)*w[k] + 0.01*u\nx(0) = 0\nu(0) = 0\nv(0) = 0\nw[k](0) = 0\ntime 0..2`;
  const { failure } = run(model, 'hmm0');
  expect(failure.kind).toBe('fold');
  expect(failure.time).toBeCloseTo(1, 1);
});

test.each(['rk4', 'rk8'])('%s gives up early on a stiff model, and names radau', (scheme) => {
  const { failure, cost } = run({ model: caseText('rober'), tEnd: 1e5 }, scheme);
  expect(failure).toMatchObject({ kind: 'stiffness', remedy: expect.stringMatching(/radau/) });
  expect(cost.steps).toBeLessThan(2e5);
  soundRun({ model: caseText('rober'), tEnd: 10 }, scheme);
});

test.each([
  ['model', ['failed', 'ok'], 2],
  ['model', ['failed', 'failed'], 0],
  ['blow-up', ['ok', 'ok'], 0],
])(
  'after a failure of kind %s, with fallbacks that end as %j, attempt %d counts',
  (kind, statuses, expected) => {
    const fallbacks = statuses.map((status, index) => ({ status, id: index + 1 }));
    const best = bestAttempt({ status: 'failed', id: 0, fallbacks: () => fallbacks }, (method) => ({
      method,
      recorded: { status: method.status, failure: { kind }, lost: [] },
    }));
    expect(best.method.id).toBe(expected);
  },
);
