import { describe, expect, test } from 'vitest';
import { columnOf, run, soundRun } from '../support/runs.js';

const VDPOL = `x' = y\n1e-6*y' = (1 - x^2)*y - x\nx(0) = 2\ny(0) = 0\ntime 0..2`;
const ROBER = `a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2
  a(0) = 1\nb(0) = 0\nc(0) = 0\ntime 0..1e11`;
const OREGO = `a' = 77.27*(b + a*(1 - 8.375e-6*a - b))\nb' = (c - (1 + a)*b)/77.27\nc' = 0.161*(a - c)
  a(0) = 1\nb(0) = 2\nc(0) = 3\ntime 0..360`;

/** From the Bari test set for initial value problems. */
const ROBER_END = { a: 2.083340149701255e-8, b: 8.333360770334713e-14, c: 0.999999979166505 };
const OREGO_END = { a: 1.000814870318523, b: 1228.178521549917, c: 132.0554942846706 };
const PUBLISHED = [
  ['VDPOL', { model: VDPOL }, { x: 1.706167732170483, y: -0.8928097010247975 }],
  ['ROBER', { model: ROBER }, ROBER_END],
  ['ROBER with b fast', { model: ROBER, fast: ['b'] }, ROBER_END],
  ['OREGO', { model: OREGO }, OREGO_END],
  ['OREGO with a fast', { model: OREGO, fast: ['a'] }, OREGO_END],
];

const scaled = (unit, start) => `param unit = ${unit}\nu = x/unit\nv = y/unit
  x' = unit*(-u + (u + 0.5)*v + heav(t - ${start} - 2))\n1e-3*y' = unit*(u - (u + 1)*v)
  x(0) = unit\ny(0) = 0\ntime ${start}..${start + 5}`;

describe.each(['auto', 'radau'])('%s', (scheme) => {
  test.each(PUBLISHED)('reaches the published values of %s', (_, problem, published) => {
    const { final, cost } = soundRun(problem, scheme);
    for (const [name, value] of Object.entries(published))
      expect(Math.abs(final[name] / value - 1)).toBeLessThan(1e-6);
    expect(cost.steps).toBeLessThan(5000);
  });

  test.each([
    [1e-12, 0],
    [1e9, 0],
    [1, 1e6],
  ])('gives the same answer in units of %d from t = %d', (unit, start) => {
    const [plain, other] = [scaled(1, 0), scaled(unit, start)].map((model) => soundRun(model, scheme).final);
    expect(other.u).toBeCloseTo(plain.u, 8);
    expect(other.v).toBeCloseTo(plain.v, 8);
  });

  test.each([
    [`x' = y - x\n1e-3*y' = x*x - y\nx(0) = 0\ny(0) = 0\ntime 0..1e9`, 0],
    [`x' = 0.3 - 0.1*x - 0.2*y\n1e-3*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..1e9`, 1],
  ])('leaves %j at rest', (model, rest) => {
    const result = soundRun(model, scheme);
    const { low, high } = columnOf(result, 'x');
    expect(Math.max(...high) - rest).toBeLessThan(1e-12);
    expect(rest - Math.min(...low)).toBeLessThan(1e-12);
    expect(result.cost.steps).toBeLessThan(5000);
  });

  test('logarithmic samples show all decades', () => {
    const result = soundRun({ model: ROBER, logTime: true }, scheme);
    expect(result.series.times[1]).toBeLessThan(1e-3);
    expect(Math.max(...columnOf(result, 'b').values)).toBeCloseTo(3.65e-5, 7);
    expect(result.final).toEqual(soundRun(ROBER, scheme).final);
  });
});

test.each([1e-4, 1e-6, 1e-8, 1e-10])(
  'at %d auto hands over at each fold of VDPOL, and is reduced between them',
  (tol) => {
    const { share, fullStretches } = soundRun(VDPOL, 'auto', { tol }).reduction;
    expect(share).toBeGreaterThan(0.99);
    const halfPeriod = 1.5 - Math.LN2;
    expect(fullStretches.map(([from]) => Math.round(from / halfPeriod))).toEqual([0, 1, 2]);
  },
);

test('auto solves the full system where no variable is fast', () => {
  expect(soundRun(OREGO, 'auto').reduction).toMatchObject({ share: 0, reason: 'no-fast-variables' });
});

test.each(['auto', 'radau', 'rk8'])('%s lets a species under a fractional power die out', (scheme) => {
  for (const others of ['', `B' = A^2.5 + 1 - 1000*(B - C)\nC' = B - 2*C\nB(0) = 1\nC(0) = 0`]) {
    const { final } = soundRun(`A' = -A^2.5/(1 + A^2.5) - A\nA(0) = 1\ntime 0..2000\n${others}`, scheme);
    expect(final.A).toBeGreaterThanOrEqual(0);
    expect(final.A).toBeLessThan(1e-30);
  }
});

describe.each(['auto', 'radau'])('%s on an unstable state', (scheme) => {
  const invasion = (start, eps = 1e-4) =>
    `x' = 1\n${eps}*y' = y*(x - 1 - y)\nx(0) = 0\ny(0) = ${start}\ntime 0..3`;

  test.each([
    ['a species that has died out could return', invasion(0.5)],
    [
      'one of a hundred species that have died out could return',
      `index k = 1..100\nx' = 1\n1e-4*y[k]' = y[k]*(x - 1 - y[k] - 5*abs(k - 60))
      x(0) = 0\ny[k](0) = 0.5\ntime 0..3`,
    ],
    [
      'a slow passage goes far past a Hopf point',
      `x' = 1\n1e-4*u' = (x - 1)*u - v - u^3 + 0.1\n1e-4*v' = u + (x - 1)*v\n1e-4*w' = u - w
      x(0) = 0\nu(0) = 0\nv(0) = 0\nw(0) = 0\ntime 0..1.5`,
    ],
  ])('warns where %s', (_, model) => {
    const [warning] = run(model, scheme).warnings;
    expect(warning.cause).toMatch(/unstable state/);
    expect(Math.abs(warning.time - 1.1)).toBeLessThan(0.3);
  });

  test.each([1e-5, 1e-8, 1e-12])(
    'warns at tol %d where two variables underflow and grow back together',
    (tol) => {
      const model = `x' = 1\n3e-4*u' = x*v - u\n3e-4*v' = u - v - v^3\nx(0) = 0\nu(0) = 1\nv(0) = 1\ntime 0..3`;
      expect(run(model, scheme, { tol }).warnings[0].cause).toMatch(/unstable state/);
    },
  );

  test('follows a species down to 1e-218, and so knows when it returns', () => {
    // 1/y obeys a linear equation: at t = 2 it is 2 + (2/ε)∫₀¹ exp(−(1 − s²)/(2ε)) ds, here as its series in ε.
    const exact = 1 / (2 + 2 * (1 + 1e-3 + 3e-6 + 15e-9));
    expect(soundRun({ model: invasion(0.5, 1e-3), tEnd: 2 }, scheme).final.y / exact).toBeCloseTo(1, 6);
  });

  test('does not warn where a small influx decides the return', () => {
    const model = `x' = 1\n1e-3*y' = y*(x - 1 - y) + 1e-20\nx(0) = 0\ny(0) = 0.5\ntime 0..1.25`;
    // While y is small the equation is linear, and its solution a Gaussian integral.
    const exact = 1e-17 * Math.sqrt(2e-3 * Math.PI) * Math.exp(0.25 ** 2 / 2e-3);
    expect(soundRun(model.replace(' - y)', ')'), scheme).final.y / exact).toBeCloseTo(1, 5);
    expect(soundRun({ model, tEnd: 2 }, scheme).final.y).toBeCloseTo(1, 2);
  });

  test('does not warn of a species that never was there', () => {
    expect(soundRun(invasion(0), scheme).final.y).toBe(0);
  });
});

test.each(['auto', 'rk8'])('%s solves a mean field whose Jacobian would be past the limit', (scheme) => {
  const model = `index k = 1..6000\nm = sum(k, x[k])/6000\nx[k]' = m - x[k]\nx[k](0) = k\ntime 0..1`;
  const mean = 3000.5;
  const { final } = soundRun(model, scheme);
  expect(final['x[6000]'] / (mean + (6000 - mean) / Math.E)).toBeCloseTo(1, 6);
});

test.each(['auto', 'radau', 'rk8'])('%s keeps the length of a vector that only turns', (scheme) => {
  const model = `a' = -b\nb' = a - (2 + t)*c\nc' = (2 + t)*b\na(0) = 1\nb(0) = 0\nc(0) = 0\ntime 0..5`;
  const { a, b, c } = soundRun(model, scheme, { tol: 1e-10 }).final;
  expect(Math.hypot(a, b, c)).toBeCloseTo(1, 8);
});
