import { expect, test } from 'vitest';
import { decodeResult, encodeResult } from '../../src-main/projects/result-entry.js';
import { outlineOf } from '../../src-worker/analysis/outline.js';
import { remarkOn } from '../../src-worker/analysis/remarks.js';
import { levelsFigure } from '../../src-worker/figures/levels.js';
import { zoomed } from '../../src-worker/figures/zoom.js';
import { exampleProblem, run } from '../support/runs.js';

const levels = [
  {
    order: 0,
    nodes: 4000,
    stride: 1000,
    times: [0, 1, 2, 3],
    steps: [0, 0.1, 0.2, 0.3],
    sizes: [1, 1, 1, 1],
  },
  { order: 1, nodes: 2, stride: 1, times: [0, 3], steps: [0, 3], sizes: [1e-3, NaN] },
];
const result = { ...run(exampleProblem('enzyme', 0.01, 3), 'hmm0+1'), levels, modellingError: 2e-6 };

test('each level is drawn at its nodes, and a zoom keeps each node’s own step', () => {
  const figure = levelsFigure({ result });
  expect(figure.curves.map(({ name }) => name)).toEqual(['F₀: 4,000 nodes, 1 in 1,000 drawn', 'δ₁: 2 nodes']);
  expect(zoomed(figure, [2.1, 2.9]).curves[0].notes).toEqual(['step 0.2', 'step 0.3']);
});

test('a project keeps the levels, and an outline enough for the remark', () => {
  expect(decodeResult(encodeResult(result))).toMatchObject({ levels, modellingError: 2e-6 });
  const outline = outlineOf(result);
  expect(outline.levels[0].times).toEqual([]);
  expect(remarkOn(outline)).toBe(
    'sampled F₀ at 4,000 and δ₁ at 2 nodes, and puts its modelling error at 2e-6 of a variable’s size.',
  );
});
