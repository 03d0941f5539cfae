import { expect, test } from 'vitest';
import { distance, exampleProblem, orderOf, paperCase, run, soundRun } from '../support/runs.js';

/** y follows x exactly as ε → 0, so x = cos t and v = −sin t up to O(ε). */
const OSCILLATOR = `x' = v\nv' = -y\n1e-8*y' = x - y\nx(0) = 1\nv(0) = 0\ny(0) = 0\ntime 0..6`;

test('it has order 2 in its step', () => {
  const errors = [0.04, 0.02, 0.01].map((dt) =>
    distance(soundRun(OSCILLATOR, 'projective', { dt }), [Math.cos(6), -Math.sin(6)]),
  );
  expect(orderOf(errors)).toBeCloseTo(2, 1);
});

test('its work hardly grows with the stiffness', () => {
  const [mild, stiff] = ['1e-4', '1e-8'].map(
    (eps) => soundRun(OSCILLATOR.replace('1e-8', eps), 'projective', { dt: 0.02 }).cost,
  );
  expect(stiff.gEvals).toBeLessThan(3 * mild.gEvals);
});

test('its defaults solve a nonlinear model', () => {
  const problem = exampleProblem('enzyme', 1e-4, 5);
  const exact = soundRun(problem, 'radau').final;
  const { final } = soundRun(problem, 'projective');
  expect(Math.hypot(final.x / exact.x - 1, final.y / exact.y - 1)).toBeLessThan(2e-3);
});

test.each([
  ['a fold', `x' = -y\n1e-4*y' = x + y - y^3/3\nx(0) = 2/3\ny(0) = 2\ntime 0..3`, {}],
  ['scales that are too close', paperCase('linear', 0.02).problem, {}],
  ['too short a burst', OSCILLATOR, { dt: 0.02, microStep: 0.5, microSteps: 3 }],
])('it does not pass %s in silence', (_, problem, settings) => {
  const { failure, warnings } = run(problem, 'projective', settings);
  expect((failure ?? warnings[0]).remedy).toMatch(/auto|radau/);
});
