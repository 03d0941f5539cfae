import { expect, test } from 'vitest';
import { sweepFigure } from '../../src-worker/figures/error-over-sweep.js';
import { scaleOf } from '../../src-worker/figures/scale.js';

const fit = (scheme, values) => ({
  scheme,
  label: scheme,
  labelledPoint: {},
  points: values.map((value) => ({ value, error: value ** 2, fitted: true })),
  observed: { slope: 2, factor: 1 },
});

test('a short sweep is labelled at its values, and no two curves look alike', () => {
  const fits = ['hmm1+1', 'hmm0+2', 'hmm1+1', 'hmm0+2'].map((scheme) => fit(scheme, [0.01, 0.025, 0.04]));
  const { x, curves } = sweepFigure(fits, 'eps');
  const { marks, label } = scaleOf(x, [curves[0].x]);
  expect(marks.map(label)).toEqual(['0.01', '0.025', '0.04']);
  expect(curves[0].name).toBe('hmm1+1: slope 2.00');
  expect(new Set(curves.map(({ look }) => look.marker)).size).toBe(4);
});

test('a sweep through zero has a linear axis', () => {
  expect(sweepFigure([fit('hmm0', [-1, 0, 1])], 'a').x.scale).toBe('linear');
});
