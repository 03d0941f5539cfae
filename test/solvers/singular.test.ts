import { describe, expect, test } from 'vitest';
import { run, soundRun } from '../support/runs.js';

const TOLERANCES = [1e-4, 1e-8, 1e-12];

describe.each(['auto', 'radau'])('%s', (scheme) => {
  test.each(TOLERANCES)('notices at tol %d that stiffness has faded', (tol) => {
    const model = `y' = -1e14*exp(-t^2)*(y - 1) + cos(t)\ny(0) = 1\ntime 0..12`;
    // From t = 5, where y is held at 1 to within 1e-3 and forgets even that at once, nothing is stiff.
    const exact = soundRun(model.replace('0..12', '5..12'), 'rk8', { tol: 1e-13 }).final.y;
    expect(Math.abs(soundRun(model, scheme, { tol }).final.y - exact)).toBeLessThan(20 * tol);
  });

  test.each(TOLERANCES)('leaves a root of almost zero at tol %d', (tol) => {
    const model = `x' = 1 - sqrt(x)\nz' = -z\nx(0) = 1e-200\nz(0) = 1\ntime 0..3`;
    const root = Math.sqrt(soundRun(model, scheme, { tol }).final.x);
    expect(Math.abs(-2 * (root + Math.log(1 - root)) - 3)).toBeLessThan(100 * tol);
  });

  test.each([1e-6, 1e-8, 1e-10])('starts at a root of zero and goes down at tol %d', (tol) => {
    const model = `a' = -c*cos(b) - sin(a)\nb' = -0.66*abs(a) - sqrt(abs(a))\nc' = -0.73*b
      a(0) = 0\nb(0) = 1\nc(0) = 3\ntime 0..3`;
    const exact = soundRun(model, 'rk8', { tol: 1e-13 }).final.c;
    expect(Math.abs(soundRun(model, scheme, { tol }).final.c - exact)).toBeLessThan(100 * tol);
  });

  test.each([
    ['is in huge units', "n' = -n/100\nn(0) = 1e45"],
    ['explodes', "n' = 10*n\nn(0) = 1"],
  ])('resolves small variables beside one that %s', (_, large) => {
    const model = `${large}\nu' = 100*v\nv' = -100*u\nu(0) = 1e-15\nv(0) = 0\ntime 0..20`;
    expect(soundRun(model, scheme, { tol: 1e-10 }).final.u / 1e-15).toBeCloseTo(Math.cos(2000), 6);
  });

  test.each(TOLERANCES)('follows roots that a dose lifts from zero at tol %d', (tol) => {
    const model = `x' = heav(t - 1)\np' = x^0.5\nq' = p^0.5\nx(0) = 0\np(0) = 0\nq(0) = 0\ntime 0..2`;
    const { q } = soundRun(model, scheme, { tol }).final;
    expect(Math.abs(q - (4 / 7) * Math.sqrt(2 / 3))).toBeLessThan(10 * tol);
  });
});

test('auto does not reduce a fast variable whose attraction is the round-off of zero', () => {
  // z keeps the peak of u, which it reaches in the first layer.
  const model = `x' = -x/10\n1e-6*u' = -1.5*u + 3*x - 1.81*v\n1e-6*v' = -2*v - 0.44*x + 3*u*v
    1e-6*z' = -2.6*z + 3*max(u, z) - 0.4*z\nx(0) = 3\nu(0) = 1\nv(0) = 1\nz(0) = 0.5\ntime 0..1`;
  const peak = soundRun({ model, tEnd: 1e-5 }, 'rk8', { tol: 1e-12 }).final.z;
  for (const tol of [1e-4, 1e-5, 1e-6])
    expect(Math.abs(soundRun(model, 'auto', { tol }).final.z / peak - 1)).toBeLessThan(10 * tol);
});

test('rk8 lets a variable under abs die out', () => {
  const model = `x' = abs(y)\n1e-3*y' = -4*y\nx(0) = 1\ny(0) = 1\ntime 0..1`;
  expect(soundRun(model, 'rk8').final.x).toBeCloseTo(1.00025, 8);
});

describe('a fast variable that crosses zero under its own root', () => {
  const model = `x' = z*cos(y) - 2*sin(y)\nz' = -2*abs(y)\n1e-4*y' = -3*y - 2*sqrt(abs(y)) - 0.35*x
    x(0) = 0\nz(0) = 1\ny(0) = 3\ntime 0..1`;

  test.each(TOLERANCES)('stops radau at tol %d, at the time of its infinite stiffness', (tol) => {
    const { failure } = run(model, 'radau', { tol });
    expect(failure).toMatchObject({ kind: 'model', cause: expect.stringMatching(/y changes fastest/) });
    // y follows x², with a rate that grows like 1/x as x crosses zero.
    const { x } = soundRun({ model, tEnd: failure.time - 1e-9 }, 'radau', { tol }).final;
    expect(Math.abs(x)).toBeLessThan(1e-8);
  });

  test('is passed by auto at a loose tolerance', () => {
    const exact = run(model, 'rk4', { dt: 2e-6 }).final.x;
    expect(soundRun(model, 'auto', { tol: 1e-4 }).final.x).toBeCloseTo(exact, 4);
  });
});

test.each(['auto', 'radau', 'rk8'])(
  '%s warns of a pole at the very end, and of nothing like it',
  (scheme) => {
    for (const tol of TOLERANCES) {
      const { failure, warnings } = run(`x' = x^2\nx(0) = 1\ntime 0..1`, scheme, { tol });
      expect((failure ?? warnings[0]).cause).toMatch(/blows? up/);
      expect(soundRun(`x' = x^2\nx(0) = 1\ntime 0..0.99`, scheme, { tol }).final.x).toBeCloseTo(100, 0);
      soundRun(`x' = cos(t)\nx(0) = 0\ntime 0..pi`, scheme, { tol });
      soundRun(`x' = heav(t - 1)\nx(0) = 0\ntime 0..1.000000001`, scheme, { tol });
    }
    soundRun(`x' = y\ny' = -x\nx(0) = 0\ny(0) = 1\ntime 0..2e4*pi + 0.5`, scheme, { tol: 1e-4 });
  },
);
