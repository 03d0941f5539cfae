import { expect, test } from 'vitest';
import { decodeResult, encodeResult } from '../../src-main/projects/result-entry.js';
import { outlineOf } from '../../src-worker/analysis/outline.js';
import { remarkOn } from '../../src-worker/analysis/remarks.js';
import { verdictOf } from '../../src-worker/analysis/verdict.js';
import { caveatOf } from '../../src-worker/figures/footnotes.js';
import { levelLook, schemeLook } from '../../src-worker/figures/look.js';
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

test('the stretches without nodes are shaded in the name of the run, and no two levels look alike', () => {
  const figure = levelsFigure({ result: run(exampleProblem('enzyme', 1e-4, 3), 'mgt') });
  expect(caveatOf(figure)).toContain('Shaded where MGT solved');
  const [[from, to]] = figure.shaded.stretches;
  expect([from, to > 1e-4, to <= figure.curves[0].x[0]]).toEqual([0, true, true]);
  expect(new Set([0, 1, 2, 3, 4, 5, 6, 7].map((order) => levelLook(order).ink)).size).toBe(8);
});

test('a project keeps the levels, and an outline enough for the remark', () => {
  expect(decodeResult(encodeResult(result))).toMatchObject({ levels, modellingError: 2e-6 });
  const outline = outlineOf(result);
  expect(outline.levels[0].times).toEqual([]);
  expect(remarkOn(outline)).toBe(
    'sampled F₀ at 4,000 and δ₁ at 2 nodes, and puts its modelling error at 2e-6 of a variable’s size.',
  );
});

test('mgtK+L shares its colour and dash with hmmK+L, and has a hollow marker', () => {
  const { ink, dash, marker, isHollow } = schemeLook('hmm0+2');
  expect(isHollow).toBeUndefined();
  expect(schemeLook('mgt0+2')).toMatchObject({ ink, dash, marker, isHollow: true });
});

test.each(['mgt0+1', 'mgt'])('the verdict holds %s against the direct scheme of its order', (scheme) => {
  const runs = [
    { scheme, levels },
    { scheme: 'mgt1', levels: levels.slice(1) },
  ].map((own, choice) => ({
    choice,
    point: {},
    label: own.scheme,
    spec: { problem: {} },
    result: { ...result, ...own, warnings: [], cost: { ...result.cost, microSolves: 100 * (1 + choice) } },
    error: { final: 1e-6, uncertainty: 1e-12 },
  }));
  expect(verdictOf(runs, 'microSolves', 'error')).toBe(`${scheme} matches mgt1 at 0.5 of its cost.`);
});
