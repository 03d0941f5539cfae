import { expect, test } from 'vitest';
import { manifoldCurves } from '../../src-worker/reduce/manifold-curves.js';

const curvesOf = (fastRate) =>
  manifoldCurves(
    { model: `param eps = 0.01\nx' = -y\nz' = x\neps*y' = ${fastRate}\ntime 0..1` },
    { slow: 'x', fast: 'y', slowRange: [-2, 2], fastRange: [-3, 3] },
  );

test('a cubic has two attracting branches, and a repelling one between its folds', () => {
  const curves = curvesOf('x + y - y^3/3');
  expect(curves.map(({ attracting }) => attracting).sort()).toEqual([false, true, true]);
  for (const { attracting, points } of curves) {
    for (const [x, y] of points) {
      expect(x).toBeCloseTo(y ** 3 / 3 - y, 7);
      expect(Math.abs(y) > 1).toBe(attracting);
    }
  }
});

test.each(['x + z - y', 'x + t - y', '1/(y - 0.123)'])('there is nothing to draw for %s', (fastRate) => {
  expect(curvesOf(fastRate)).toEqual([]);
});
