import { describe, expect, test } from 'vitest';
import { exampleProblem, run, soundRun } from '../support/runs.js';

const SCHEMES = ['hmm0', 'hmm1', 'hmm2', 'hmm0+1', 'hmm1+1'];
const kindsOf = ({ failure, warnings }) => [failure, ...warnings].filter(Boolean).map(({ kind }) => kind);

function expectFailure(result, kind, time, within) {
  expect([result.status, result.failure?.kind]).toEqual(['failed', kind]);
  expect(Math.abs(result.failure.time - time)).toBeLessThan(within);
  expect(result.failure.remedy).not.toBe('');
  expect(result.final).toEqual({});
}

describe('a fold ends the run at its time', () => {
  const relaxation = (eps) =>
    `param eps = ${eps}\nx' = -y\neps*y' = x + y - y^3/3\nx(0) = 2/3\ny(0) = 2\ntime 0..3`;
  // On the slow manifold, y falls from 2 to the fold at 1 in this time.
  const foldTime = 1.5 - Math.LN2;

  test.each(SCHEMES.flatMap((scheme) => [1e-2, 1e-3, 1e-5].map((eps) => [scheme, eps])))(
    '%s at ε = %d',
    (scheme, eps) => expectFailure(run(relaxation(eps), scheme), 'fold', foldTime, 0.05),
  );

  test.each(['hmm0', 'hmm1+1'])("%s with Euler's steps, which jump to the other branch", (scheme) => {
    expectFailure(run(relaxation(1e-3), scheme, { micro: 'euler' }), 'fold', foldTime, 0.02);
  });

  test.each(SCHEMES)('%s with the exact root of a quadratic', (scheme) => {
    const model = `param eps = 1e-3\nx' = -1\nz' = y\neps*y' = x - y^2\nx(0) = 1\ny(0) = 1\nz(0) = 0\ntime 0..2`;
    expectFailure(run(model, scheme, { micro: 'exact' }), 'fold', 1, 0.01);
  });

  test('but not a run that ends before it', () => {
    soundRun({ model: relaxation(1e-4), tEnd: 0.7 }, 'hmm1+1');
  });
});

test.each([
  ['a pitchfork', `eps*y' = (x - 1)*y - y^3`],
  ['a Hopf point', `eps*y' = (x - 1)*y - z\neps*z' = y + (x - 1)*z\nz(0) = 0`],
])('%s, where the root goes on but repels, is found too', (_, fast) => {
  const model = `param eps = 1e-3\nx' = 1\n${fast}\nx(0) = 0\ny(0) = 0.1\ntime 0..2`;
  for (const scheme of ['hmm0', 'hmm1+1']) expectFailure(run(model, scheme), 'fold', 1, 0.01);
});

describe('a blow-up is told from an unstable step', () => {
  const model = `param eps = 1e-3\nx' = x*y\neps*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..2`;
  test.each(SCHEMES)('%s', (scheme) => expectFailure(run(model, scheme), 'blow-up', 1, 0.03));
  test('with a long step', () => expectFailure(run(model, 'hmm0', { dt: 0.1 }), 'blow-up', 1, 0.03));
  test.each([0.35, 1, 5])('a step of %d on a decay at rate 10 is blamed', (dt) => {
    const decay = `param eps = 1e-4\nx' = -10*y\neps*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..1000`;
    expect(kindsOf(run(decay, 'hmm0', { dt }))).toEqual(['macro-step']);
  });
});

test('scales that are not separated are named', () => {
  for (const scheme of SCHEMES)
    expect(kindsOf(run(exampleProblem('linear', 0.4, 60), scheme))).toContain('separation');
});

describe("the paper's Euler steps on Chua", () => {
  const settings = { dt: 0.02, eta: 1e-4, micro: 'euler', microStep: 0.1, microSteps: 10 };
  test('are sound to T = 100', () => void soundRun(exampleProblem('chua', 0.02, 100), 'hmm2', settings));
  test('are caught before T = 500', () => {
    const { failure, warnings } = run(exampleProblem('chua', 0.02, 500), 'hmm2', settings);
    const found = [failure, ...warnings].find((diagnostic) => diagnostic?.kind === 'micro-solver');
    expect(found.time).toBeGreaterThan(100);
    expect(found.remedy).toMatch(/Newton/);
  });
});

describe('round-off in nested differences', () => {
  const [problem, settings] = [exampleProblem('enzyme', 0.04, 20), { dt: 0.01, eta: 5e-6 }];
  test('is harmless for hmm2', () => void soundRun(problem, 'hmm2', settings));
  test.each(['hmm4', 'hmm5', 'hmm7', 'hmm2+3'])('is named for %s', (scheme) => {
    expect(kindsOf(run(problem, scheme, settings))).toContain('round-off');
  });
});

test('an unstable layer step is named, and the automatic one is sound', () => {
  const problem = exampleProblem('enzyme', 1e-5, 20);
  expect(kindsOf(run(problem, 'hmm0', { layerDt: 1e-4 }))).toEqual(['layer']);
  soundRun(problem, 'hmm0');
});

test.each([
  ['hmm0+2', { degree: 3 }, /condition/],
  ['hmm0+1', { dt: 0.05, ratio: 50 }, /too long/],
  ['hmm0+1', { dt: 0.01, ratio: 500 }, /Start-up/],
])('%s with %j gets a warning from the guide', (scheme, settings, cause) => {
  const { warnings } = run(exampleProblem('enzyme', 0.02, 20), scheme, settings);
  expect(warnings.map((warning) => warning.cause).join()).toMatch(cause);
});
