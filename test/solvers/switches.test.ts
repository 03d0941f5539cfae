import { describe, expect, test } from 'vitest';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { columnOf, run, soundRun } from '../support/runs.js';

const expectNear = (value, exact, relative) => expect(Math.abs(value / exact - 1)).toBeLessThan(relative);

/** Inputs over 0..1000, with their integrals. */
const PULSES = [
  ['heav(t - 500)*heav(500.001 - t)', 1e-3],
  ['if(t > 333.3 and t < 333.3001, 1, 0)', 1e-4],
  ['if(mod(t - 5, 100) < 1e-3, 1, 0)', 1e-2],
  ['heav(1e-3 - abs(t - 777))', 2e-3],
  ['heav(1e-6 - (t - 123)^2)', 2e-3],
  ['max(0, 1 - abs(t - 400)/0.01)', 1e-2],
  ['heav(sin(t/10) - cos(1e-3))', 16 * 0.02],
  ['exp(-((t - 612)/1e-3)^2)', 1e-3 * Math.sqrt(Math.PI)],
  ['heav(exp(-((t - 612)/1e-3)^2) - exp(-1))', 2e-3],
  ['tanh(1e4*(t - 250)) - tanh(1e4*(t - 250.01))', 0.02],
  ['1/cosh((t - 90)/0.01)', 0.01 * Math.PI],
  ['if(floor(t*1000) == 654321, 1, 0)', 1e-3],
];

describe.each(['auto', 'radau', 'rk8'])('%s', (scheme) => {
  test.each(PULSES)('never misses %s', (pulse, area) => {
    const eps = scheme === 'rk8' ? 1 : 1e-5;
    const model = `x' = y\n${eps}*y' = (${pulse}) - y\nx(0) = 0\ny(0) = 0\ntime 0..1000`;
    const { final } = soundRun({ model, samples: 2 }, scheme);
    expectNear(final.x + eps * final.y, area, 1e-6);
  });

  test.each([
    // A threshold that is passed for a moment only.
    [`x' = cos(t)\nz' = heav(x - cos(0.01))\nx(0) = 0\nz(0) = 0\ntime 0..20`, 3 * 0.02, 1e-4],
    [`x' = 1\nz' = heav(sin(x) - cos(0.01))\nx(0) = 0\nz(0) = 0\ntime 0..1000`, 159 * 0.02, 1e-8],
    [`x' = v\nv' = -sign(x)\nz' = abs(x)\nx(0) = 0.5\nv(0) = 0\nz(0) = 0\ntime 0..40`, 40 / 3, 1e-8],
    [`x' = -1\nz' = sqrt(max(x, 0))\nx(0) = 1\nz(0) = 0\ntime 0..2`, 2 / 3, 1e-8],
    [`x' = -sqrt(max(x, 0))\nz' = x\nx(0) = 1\nz(0) = 0\ntime 0..5`, 2 / 3, 1e-8],
    [`z' = if(t > 0, 1, 5)*floor(z + 1)\nz(0) = 0\ntime 0..1.75`, 2.75, 1e-10],
    [
      `index k = 1..40\nu[k]' = heav(t - k)*heav(k + 1e-3 - t)\nu[k](0) = 0\nz = sum(k, u[k])\ntime 0..50`,
      0.04,
      1e-9,
    ],
  ])('stops at the switches of %j', (model, exact, relative) => {
    expectNear(soundRun(model, scheme, { tol: 1e-10 }).final.z, exact, relative);
  });

  test('says when the solution is caught at a switch', () => {
    const { failure } = run(`x' = 0.5 - sign(x)\nx(0) = 1\ntime 0..5`, scheme);
    expect(failure.kind).toBe('discontinuity');
    expect(failure.time).toBeCloseTo(2, 6);
  });
});

const STEP_INPUT = `x' = y - x\n1e-4*y' = x/2 + heav(t - 5) - y\nx(0) = 1\ny(0) = 0\ntime 0..10`;

test('auto crosses the layer again after a jump, and returns to the manifold', () => {
  const { final, reduction } = soundRun(STEP_INPUT, 'auto', { tol: 1e-10 });
  expectNear(final.x, solveReference({ model: STEP_INPUT }).final.x, 1e-10);
  expect(reduction.share).toBeGreaterThan(0.99);
  expect(reduction.fullStretches.at(-1)[0]).toBeCloseTo(5, 9);
});

test('the reference sees a pulse, and its charts keep it', () => {
  const reference = solveReference({ model: `input = ${PULSES[0][0]}\nx' = input\nx(0) = 0\ntime 0..999` });
  expectNear(reference.final.x, 1e-3, 1e-9);
  expect(Math.max(...columnOf(reference, 'input').high)).toBe(1);
});

test.each(['rk4', 'hmm0', 'hmm0+1'])('%s warns of what it steps over, and of nothing else', (scheme) => {
  const withInput = (input) => `x' = y - x\n0.01*y' = 1 + ${input} - y\nx(0) = 1\ny(0) = 1\ntime 0..10`;
  for (const input of ['heav(t - 5.0001)*heav(5.0002 - t)', 'exp(-((t - 5.0013)/1e-5)^2)']) {
    const warning = run(withInput(input), scheme).warnings.find(({ kind }) => kind === 'discontinuity');
    expect(warning.time).toBeCloseTo(5, 2);
  }
  soundRun(withInput('if(abs(t - 3) < 1e-4, 1, sin(t - 3)/(t - 3))'), scheme);
  soundRun(withInput('heav(t - 20) + abs(x) - exp(-t) + t^2/100'), scheme);
});

test('a jump that throws the fast variables off their branch is named as the cause', () => {
  const { failure } = run(
    `x' = -x\n1e-3*y' = y - y^3 + 2*heav(t - 1)\nx(0) = 1\ny(0) = -1\ntime 0..2`,
    'hmm0',
  );
  expect([failure.kind, failure.time]).toEqual(['discontinuity', expect.closeTo(1, 4)]);
});
