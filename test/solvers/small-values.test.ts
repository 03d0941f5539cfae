import { describe, expect, test } from 'vitest';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { selfVanishingSlots } from '../../src-worker/system/vanishing.js';
import { caseText, columnOf, soundRun } from '../support/runs.js';

test.each([
  [`a' = -a\nb' = a - b\nc' = c*(1 - c) - a*c/(1 + c)`, ['a', 'c']],
  [`a' = sin(a)/a\nb' = -sqrt(b) + tanh(b)\nc' = cos(c)\nd' = if(t > 1, d, -d^2.5)`, ['b', 'd']],
  [
    `index k = 1..3\nindex j = 1..3\nflux[k] = n[k]^2\nn[k]' = sum(j, n[j]*n[k]) - flux[k] + if(k == 2, 1, 0)`,
    ['n[1]', 'n[3]'],
  ],
])('in %j the rates of %j vanish with them', (model, names) => {
  const system = lowerProblem({ model });
  expect(selfVanishingSlots(system).map((slot) => system.names[slot])).toEqual(names);
});

describe.each(['auto', 'radau', 'rk8'])('%s', (scheme) => {
  test('lets no round-off floor feed on itself', () => {
    const { q, p } = soundRun(caseText('pendulum'), scheme).final;
    expect(Math.hypot(q + 0.6742437535, p - 1.3153022542)).toBeLessThan(1e-6);
  });

  test('follows an epidemic through a trough of 1e-104', () => {
    const result = soundRun(caseText('trough'), scheme);
    expect(result.final.S).toBeCloseTo(20.8025, 4);
    expect(result.final.I / 4.75e-36).toBeCloseTo(1, 2);
    expect(Math.min(...columnOf(result, 'I').low)).toBeGreaterThan(0);
  });

  test('keeps the relative accuracy of a decay', () => {
    const { x } = soundRun(`x' = -x\ny' = 1\nx(0) = 1\ny(0) = 1\ntime 0..500`, scheme).final;
    expect(x / Math.exp(-500)).toBeCloseTo(1, 5);
  });

  test('follows two variables that die out and grow back together', () => {
    // Their sum obeys n' = 100(t − 2)n, and so comes back to its start from 1e-87.
    const model = `g = 100*(t - 2)\na' = g*a + 50*(b - a)\nb' = g*b + 50*(a - b)\na(0) = 1\nb(0) = 0\ntime 0..4`;
    expect(soundRun(model, scheme).final.b).toBeCloseTo(0.5, 5);
  });

  test('passes a Hill term whose input has decayed', () => {
    expect(soundRun(caseText('hill'), scheme).final.p).toBeCloseTo(0.03322917, 7);
  });

  test.each([0.3, 0.5, 1.7])('passes the power %d of two variables that decay together', (power) => {
    const model = `a' = -2*a + b\nb' = a - 2*b\np' = a^${power}\na(0) = 1\nb(0) = 1\np(0) = 0\ntime 0..900`;
    expect(soundRun(model, scheme).final.p * power).toBeCloseTo(1, 6);
  });

  test.each([0.2, 0.5, 0.8])('empties a tank under the power %d', (power) => {
    const model = `h' = -h^${power}\nv' = h^${power}\nh(0) = 1\nv(0) = 0\ntime 0..9`;
    const { h, v } = soundRun(model, scheme).final;
    expect(h).toBe(0);
    expect(v).toBeCloseTo(1, 7);
  });
});
