import { expect, test } from 'vitest';
import { errorMapFigure } from '../../src-worker/figures/error-map.js';
import { checkModel } from '../../src-worker/reduce/check.js';
import { mapErrors } from '../../src-worker/reduce/error-map.js';
import { caseText } from '../support/runs.js';

// y lags behind sin(wt) by w/k of its size, and each order gains that factor again.
const LAG = "param k = 1000, w = 1\nx' = -x/100\ny' = k*(sin(w*t) - y)\nx(0) = 1; y(0) = 0\ntime 0..20";
const decades = (from, count) => Array.from({ length: count }, (_, i) => from * 10 ** (i / 2));

test('the error of each order follows the separation, and the contour lies where it is the target', () => {
  const map = mapErrors({ model: LAG, fast: ['y'] }, [
    { name: 'k', values: decades(30, 5) },
    { name: 'w', values: decades(0.3, 3) },
  ]);
  for (const {
    values: [k, w],
    maxErrors,
  } of map.points) {
    maxErrors.forEach((error, order) => {
      const exact = (w / k) ** (order + 1);
      // The formula leaves out the next order, and what is left of the layer.
      if (exact > 1e-5) expect(Math.abs(error / exact - 1)).toBeLessThan(0.15);
    });
  }
  const [{ x, y }] = errorMapFigure(map, 0, 0.005).curves;
  const ratios = x.map((k, i) => y[i] / k).filter(Number.isFinite);
  expect(ratios.length).toBeGreaterThanOrEqual(5);
  for (const ratio of ratios) expect(ratio / 0.005).toBeCloseTo(1, 1);
});

test('where the scales are not separated there is no error, rather than that of the full system', () => {
  const { fast, points } = mapErrors({ model: LAG }, [{ name: 'k', values: [0.5, 1000] }]);
  expect(fast).toEqual(['y']);
  expect(points[0].maxErrors).toEqual([NaN, NaN, NaN]);
});

test('a fast mode is shared among reactions as its eigenvalue is', () => {
  const model =
    '-> A at 1 + sin(t)\nlost: A -> at 700*A\nused: A -> B at 300*A\nB -> at B\nA(0) = 0; B(0) = 0\ntime 0..9';
  const [reactions] = checkModel({ model }).modeReactions;
  expect(reactions.map(({ name, share }) => [name, Number(share.toFixed(3))])).toEqual([
    ['lost', 0.7],
    ['used', 0.3],
  ]);
  expect(checkModel({ model: caseText('binding') }).modeReactions[0].map(({ name }) => name)).toEqual([
    'bind',
  ]);
});
