import { expect, test } from 'vitest';
import type { Figure } from '../../src-worker/figures/figure.js';
import { residualFigure, withObservations } from '../../src-worker/figures/observations.js';
import { themes } from '../../src-worker/figures/theme.js';
import { tooltipHtml } from '../../src-worker/figures/tooltip.js';
import { schemeLook } from '../../src-worker/figures/look.js';
import { solve } from '../../src-worker/index.js';

const observations = { times: [3, 1, 2], values: { x: [7, 5, null] } };
const problem = { model: "x' = 0\nx(0) = 4\ntime 0..4", observations };
const comparison = { runs: [{ result: solve(problem), spec: { problem, scheme: 'auto' } }] };
const line = { name: 'Auto', look: schemeLook('auto'), x: [1, 2, 3], y: [4, 4, 4] };
const plain: Figure = { title: '', x: { name: 't' }, y: { name: 'x' }, curves: [line] };

test('observations and residuals are drawn in the order of time, without the blanks', () => {
  expect(withObservations(plain, comparison, ['x']).curves[1]).toMatchObject({ x: [1, 3], y: [5, 7] });
  expect(residualFigure(comparison, 'x').curves[0]).toMatchObject({ x: [1, 3], y: [1, 3] });
});

test('the pointer reads no observation between two', () => {
  const figure = withObservations(plain, comparison, ['x']);
  const readAt = (point: number): string => tooltipHtml(figure, [{ curve: 0, point }], themes.light);
  expect(readAt(0)).toContain('Observed');
  expect(readAt(1)).not.toContain('Observed');
});
