import { expect, test } from 'vitest';
import { parameterUses, placeOf, sliderRange, valueAt } from '../../src-worker/analysis/slider-range.js';
import { parseModel } from '../../src-worker/language/model.js';

test.each([
  [0.7, 0, 2, false],
  [-65, -200, 0, false],
  [0, -1, 1, false],
  [0.02, 0.001, 1, true],
  [-3e4, -1e6, -1e3, true],
])('%d slides from %d to %d', (value, from, to, isLogarithmic) => {
  const range = sliderRange(value);
  expect([valueAt(range, 0), valueAt(range, range.steps), range.isLogarithmic]).toEqual([
    from,
    to,
    isLogarithmic,
  ]);
  expect(Math.abs(valueAt(range, placeOf(range, value) ?? NaN) - value)).toBeLessThanOrEqual(
    0.025 * Math.abs(value),
  );
  expect(placeOf(range, 2 * to + 1e4)).toBeUndefined();
});

test('counts stay whole, and time scales positive', () => {
  const uses = parameterUses(
    parseModel("param e = 0.5, n = 4, N = 2*n, s = 1, a = 2\nindex k = 1..N periodic\ne*y[k]' = a*y[k+s]"),
  );
  expect(Object.fromEntries(uses)).toEqual({ e: 'time-scale', n: 'count', N: 'count', s: 'count' });
  expect([0, 1, 2].map((place) => valueAt(sliderRange(36, 'count'), place))).toEqual([1, 2, 3]);
  expect(valueAt(sliderRange(0.5, 'time-scale'), 0)).toBe(0.01);
});
