import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SIGNATURES } from '../../src-worker/language/functions.js';
import { jacobianProgram } from '../../src-worker/system/jacobian.js';
import { exampleText, jacobianAt, lower, ratesAt } from './evaluate.js';

const STEP = 1e-5;
const TIME = 0.3;

function expectCentralDifferences(
  system,
  state = system.names.map((_, slot) => 0.5 + 0.4 * Math.sin(slot + 1)),
) {
  const columns = state.map((_, column) => {
    const [above, below] = [STEP, -STEP].map((step) =>
      ratesAt(
        system,
        state.map((value, slot) => value + (slot === column ? step : 0)),
        TIME,
      ),
    );
    return above.map((rate, row) => (rate - below[row]) / (2 * STEP));
  });
  for (const [part, first] of [
    ['all', 0],
    ['fast', system.slowCount],
  ] as const) {
    const jacobian = jacobianAt(system, state, part, TIME);
    expect(jacobian).toHaveLength(system.size - first);
    jacobian.forEach((entries, row) => {
      const misses = entries.map((entry, column) => Math.abs(entry - columns[first + column][first + row]));
      expect(Math.max(...misses)).toBeLessThan(1e-6 * Math.max(1, ...entries.map(Math.abs)));
    });
  }
}

describe('agrees with central differences', () => {
  it.each(['chua', 'drift', 'enzyme', 'linear', 'robertson'])('on %s', (name) => {
    expectCentralDifferences(lower(exampleText(name)));
  });

  it.each([
    [5, 4],
    [2, 2],
    [1, 1],
  ])('on Lorenz-96 with K = %d, J = %d', (K, J) => {
    expectCentralDifferences(lower(exampleText('lorenz96'), { parameters: { K, J } }));
  });

  it.each([...SIGNATURES])('on %s', (name, { arity }) => {
    const args = [name === 'acosh' ? '1 + x*y' : 'x*y', 'x/3 - y^2/5', 'y^3'].slice(0, arity);
    expectCentralDifferences(lower(`x' = ${name}(${args})\n0.5*y' = x*${name}(${args})`));
  });

  it('on boundaries, nested sums and single fast members', () => {
    const model = `index k = 1..4, j = 1..4, i = 1..2
      u[k]' = flux[k-1] - flux[k] + mean*u[k+1] + coupling(u[k])
      flux[k] = u[k]^2*u[k-1]; flux[0] = sin(t)*v
      u[0] = 1; u[5] = u[4]*mean
      mean = sum(k, u[k])/4
      coupling(a) = sum(j, sin(u[j] - a)*sum(i, u[i]*a))
      0.1*v' = mean^2 - v`;
    expectCentralDifferences(lower(model));
    expectCentralDifferences(lower(model, { fast: ['u[2]', 'u[4]'] }));
  });

  it('on random models', () => {
    const expression = (leaves) =>
      fc.letrec<{ term: string }>((tie) => ({
        term: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom('a', 't', '0', '1', '-1', '0.7', ...leaves),
          fc
            .tuple(tie('term'), fc.constantFrom('+', '-', '*'), tie('term'))
            .map((parts) => `(${parts.join(' ')})`),
          fc.tuple(tie('term'), tie('term')).map(([a, b]) => `(${a}/(2 + (${b})^2))`),
          fc
            .tuple(fc.constantFrom('sin', 'tanh', 'erf', '-'), tie('term'))
            .map(([name, a]) => `${name}(${a})`),
        ),
      })).term;
    const members = ['x[k]', 'x[k-1]', 'y[k]', 'y[k+1]', 'x[1]', 'k'];
    const outer = expression([...members, 'q[k]', 'q[k+1]', 'total']);
    const parts = fc.tuple(
      fc.integer({ min: 1, max: 4 }),
      expression(members),
      expression([...members, 'q[k]']),
      outer,
      expression([...members, 'y[j]', 'q[j]']),
      outer,
    );
    fc.assert(
      fc.property(parts, ([size, quantity, total, slow, term, fast]) => {
        const model = `index k = 1..${size} periodic, j = 1..${size}
          q[k] = ${quantity}
          total = sum(k, ${total})
          x[k]' = ${slow} + sin(sum(j, ${term}))
          0.5*y[k]' = ${fast}
          a' = total`;
        expectCentralDifferences(lower(model));
      }),
      { seed: 96, numRuns: 200 },
    );
  });
});

it.each([
  'if(x > 0, sqrt(x), 0)',
  'sqrt(max(x, 0))',
  'max(2*x, 0)^0.3',
  'sqrt(x*heav(x))',
  'max(x, 0)^(2 + x^2)',
  'asin(max(x - 1, -1))',
  'sum(k, sqrt(clipped[k]))',
])('is zero where %s is flat', (text) => {
  expect(jacobianAt(lower(`index k = 1..2\nclipped[k] = max(k*x, 0)\nx' = ${text}`), [-1])).toEqual([[0]]);
});

it('lists the couplings and the diagonal, and writes every entry', () => {
  const system = lower("index k = 1..4 periodic\nx[k]' = 3*x[k+1]");
  const { rowStart, columns } = jacobianProgram(system, 'all').pattern;
  expect([...rowStart]).toEqual([0, 2, 4, 6, 8]);
  expect([...columns]).toEqual([0, 1, 1, 2, 2, 3, 0, 3]);
  expect(jacobianAt(system, system.initial)[0]).toEqual([0, 3, 0, 0]);
});
