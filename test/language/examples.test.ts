import { expect, it } from 'vitest';
import { jacobianProgram } from '../../src-worker/system/jacobian.js';
import { exampleText, lower, ratesAt } from './evaluate.js';

it.each([
  ['chua', 2, 100, [1, 2, 3], [-2, -0.9, (2 - 396 - 184.5 - 33) / 0.02]],
  ['drift', 2, 25, [1, 2, 3, 4], [4, 6, -40, -140]],
  ['enzyme', 1, 20, [2, 3], [5.5, -350]],
  ['linear', 2, 50, [1, 2, 3, 5], [-5, 3, -100, -150]],
  ['robertson', 1, 500, [0.5, 2], [0.94, -214]],
])('lowers %s to the rates worked out from its equations', (name, slowCount, end, state, expected) => {
  const system = lower(exampleText(name));
  expect(system).toMatchObject({ size: state.length, slowCount, start: 0, end, warnings: [] });
  expect(ratesAt(system, state)).toEqual(expected.map((rate) => expect.closeTo(rate, 9)));
});

it('lowers Lorenz-96 to the rates of plain loops', () => {
  const [K, J] = [36, 10];
  const system = lower(exampleText('lorenz96'));
  expect(system).toMatchObject({ size: K + K * J, slowCount: K, warnings: [] });
  const state = system.names.map((_, slot) => Math.sin(slot * slot));
  const x = (k) => state[(k + K) % K];
  const y = (j, k) => state[K + ((j + J) % J) * K + k];
  const expected = new Array(system.size);
  for (let k = 0; k < K; k++) {
    expected[k] = -x(k - 1) * (x(k - 2) - x(k + 1)) - x(k) + 1;
    for (let j = 0; j < J; j++) {
      expected[k] -= y(j, k) / 360;
      expected[K + j * K + k] =
        100 * (-10 * y(j + 1, k) * (y(j + 2, k) - y(j - 1, k)) - y(j, k) + x(k) / 360);
    }
    const z = (3 + 2 * k) / K - 1;
    expect(system.initial[k]).toBeCloseTo(z ** 3 - z, 14);
  }
  expect(ratesAt(system, state)).toEqual(expected.map((rate) => expect.closeTo(rate, 10)));
});

it('builds no more nodes or loops for Lorenz-96 when it is a hundred times larger', () => {
  const [small, large] = [36, 3600].map((K) => {
    const system = lower(exampleText('lorenz96'), { parameters: { K } });
    expect(system.size).toBe(11 * K);
    // Ids count up, so a new constant's id is the number of nodes before it.
    const lowered = system.graph.constant(Math.SQRT2).id;
    const loops = jacobianProgram(system, 'all').assignments.length;
    return { lowered, loops, differentiated: system.graph.constant(Math.E).id };
  });
  expect(large.lowered).toBeLessThanOrEqual(small.lowered);
  expect(large.differentiated).toBeLessThanOrEqual(small.differentiated);
  expect(large.loops).toBe(small.loops);
});
