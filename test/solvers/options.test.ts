import { describe, expect, test } from 'vitest';
import { distance, orderOf, paperCase, run, soundRun } from '../support/runs.js';

describe('micro-solvers', () => {
  test.each([
    ['enzyme', 0.02],
    ['robertson', 0.01],
    ['drift', 0.05],
  ])('exact, Euler and Newton agree on %s', (name, eps) => {
    const { problem, slow } = paperCase(name, eps);
    const [newton, exact, euler] = ['newton', 'exact', 'euler'].map((micro) =>
      distance(soundRun(problem, 'hmm1', { micro }), slow),
    );
    expect(exact / newton).toBeCloseTo(1, 2);
    expect(euler / newton).toBeCloseTo(1, 1);
  });

  test('exact takes the attracting root of a quadratic, whichever way it opens', () => {
    for (const [rate, root] of [
      ['4 - y^2', 2],
      ['y^2 - 4', -2],
    ]) {
      const model = `param eps = 1e-3\nx' = y\neps*y' = ${rate}\nx(0) = 0\ny(0) = 0\ntime 0..1`;
      expect(soundRun(model, 'hmm0', { micro: 'exact' }).final.y).toBeCloseTo(root, 13);
    }
  });

  test.each([
    [`eps*y' = x - y - y^3`, /degree 3/],
    [`eps*y' = x - exp(y)`, /not polynomials/],
    [`eps*y' = x - y*z\neps*z' = y - z`, /quadratic and coupled/],
  ])('exact refuses %s', (fast, reason) => {
    expect(() => run(`param eps = 0.01\nx' = -y\n${fast}\ntime 0..1`, 'hmm0', { micro: 'exact' })).toThrow(
      reason,
    );
  });

  test('Euler evaluates g once for each of its steps', () => {
    const { problem } = paperCase('enzyme', 0.02);
    const [fewer, more] = [40, 50].map(
      (microSteps) => run(problem, 'hmm0', { dt: 0.01, micro: 'euler', microStep: 0.5, microSteps }).cost,
    );
    expect((more.gEvals - fewer.gEvals) / more.microSolves).toBeCloseTo(10, 0);
  });
});

test.each(['hmm0+1', 'hmm1+1', 'hmm0+2'])(
  'correcting the field or the manifold agree within a tenth of the error of %s',
  (scheme) => {
    const { problem, slow } = paperCase('enzyme', 0.02);
    const [field, manifold] = ['field', 'manifold'].map((correct) =>
      distance(soundRun(problem, scheme, { dt: 1e-3, correct }), slow),
    );
    expect(Math.abs(manifold - field)).toBeLessThan(0.1 * field);
  },
);

test.each([
  ['forward', 1],
  ['central', 2],
])('a %s difference has order %d in η', (derivative, order) => {
  const { problem } = paperCase('enzyme', 0.04);
  const finalAt = (eta) => run({ ...problem, tEnd: 4 }, 'hmm1', { dt: 0.01, derivative, eta }).final.x;
  const [a, b, c] = [0.04, 0.02, 0.01].map(finalAt);
  expect(orderOf([Math.abs(a - b), Math.abs(b - c)])).toBeCloseTo(order, 1);
});

test('the default η lets each further order gain, up to hmm4', () => {
  const { problem, slow } = paperCase('enzyme', 0.04);
  const errors = [1, 2, 3, 4].map((order) => distance(soundRun(problem, `hmm${order}`), slow));
  errors.slice(1).forEach((error, index) => expect(error).toBeLessThan(errors[index] / 3));
});
