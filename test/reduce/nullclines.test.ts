import { expect, test } from 'vitest';
import { nullclinesOf } from '../../src-worker/reduce/nullclines.js';

type Range = [number, number];

function traced(model: string, x: Range = [-2, 2], y: Range = [-2, 2], parameters = {}) {
  const found = nullclinesOf({ model, parameters }, [
    { name: 'x', range: x },
    { name: 'y', range: y },
  ]);
  const points = found?.lines.map((line) =>
    line.x.map((at, i) => [at, line.y[i]]).filter(([at]) => Number.isFinite(at)),
  );
  return { found, points: points ?? [] };
}

function expectOn(points: number[][], residual: (x: number, y: number) => number): void {
  expect(points.length).toBeGreaterThan(100);
  expect(Math.max(...points.map(([x, y]) => Math.abs(residual(x, y))))).toBeLessThan(1e-9);
}

test('a cubic and a line, at the given parameters and whichever variable is fast', () => {
  const model = "param a = 0, eps = 0.01\neps*x' = x - x^3/3 - y\ny' = x + a - 0.8*y";
  for (const a of [0.7, -0.3]) {
    const { found, points } = traced(model, [-2, 2], [-2, 2], { a });
    expectOn(points[0], (x, y) => x - x ** 3 / 3 - y);
    expectOn(points[1], (x, y) => x + a - 0.8 * y);
    expect(Math.max(...points[0].map(([x]) => x)) - Math.min(...points[0].map(([x]) => x))).toBeCloseTo(4);
    expect(found?.time).toBeUndefined();
  }
});

test('a closed curve is whole, and so are both branches of a product', () => {
  const { found, points } = traced("x' = x^2 + y^2 - 1\ny' = y*(x - 0.31)");
  expectOn(points[0], (x, y) => Math.hypot(x, y) - 1);
  const { x, y } = found!.lines[0];
  const length = x.reduce((sum, at, i) => sum + (Math.hypot(at - x[i - 1], y[i] - y[i - 1]) || 0), 0);
  expect(length).toBeCloseTo(2 * Math.PI, 2);
  expect(points[1].filter(([, up]) => Math.abs(up) < 1e-9).length).toBeGreaterThan(150);
  expect(points[1].filter(([at]) => Math.abs(at - 0.31) < 1e-9).length).toBeGreaterThan(150);
});

test.each(['0', '0.3137'])('a pole at x = %s and a jump draw no line', (at) => {
  const { points } = traced(`x' = 1/(x - ${at}) - y\ny' = 2*floor(x/10) + 1 - y`);
  expectOn(points[0], (x, y) => (x - Number(at)) * y - 1);
  expectOn(points[1], (x, y) => Math.abs(y) - 1 + 0 * x);
});

test('nor does the edge of a rate’s domain', () => {
  expectOn(traced("x' = sqrt(x) - y\ny' = -y").points[0], (x, y) => x - y * y);
});

test('a small view is widened until it shows both, but not for one that does not exist', () => {
  const { points } = traced("x' = 1.5 - x\ny' = 0.7 - y", [1, 1.02], [1, 1.02]);
  expectOn(points[0], (x) => x - 1.5);
  expectOn(points[1], (_, y) => y - 0.7);
  expect(traced("x' = 1\ny' = -y").found?.view.map(({ range }) => range)).toEqual([
    [-2, 2],
    [-2, 2],
  ]);
});

test('rates that change with time are taken at the start', () => {
  const { found, points } = traced("x' = t - x\ny' = -y\ntime 1..2");
  expectOn(points[0], (x) => x - 1);
  expect(found?.time).toBe(1);
  expect(traced("x' = -x\ny' = -y\nclock = 2*t").found?.time).toBeUndefined();
  expect(traced("param a = 1\nx' = a - x\ny' = -y\nat 1: a = 2").found?.time).toBe(0);
});

test('a fast reaction’s species keep their own rates', () => {
  const { points } = traced('r: x <-> y at 100*(x - 2*y)\ny -> at y\nfast r');
  expectOn(points[0], (x, y) => x - 2 * y);
  expectOn(points[1], (x, y) => x - 2.01 * y);
});

test.each(["x' = z\ny' = x\nz' = y", "x' = y\n0 = x - y for y", "x' = -x\ny = 2*x"])(
  '%j is not planar',
  (model) => expect(traced(model).found).toBeUndefined(),
);
