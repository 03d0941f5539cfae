import { expect, test } from 'vitest';
import { Kernels } from '../../src-worker/compile/kernels.js';
import { Workspace } from '../../src-worker/compile/workspace.js';
import { ErrorScale } from '../../src-worker/solvers/core/error-scale.js';
import * as table from '../../src-worker/solvers/full/imex-table.js';
import { Imex } from '../../src-worker/solvers/full/imex.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { columnOf, distance, orderOf, paperCase, run, soundRun } from '../support/runs.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const MATRICES = [table.EXPLICIT, table.IMPLICIT.map((row, i) => (i > 0 ? [...row, table.GAMMA] : row))];

/** The rooted trees with either table on each edge: their stage weights, and the product of their subtrees' densities. */
function trees(order) {
  if (order === 1) return [{ weights: table.NODES.map(() => 1), density: 1 }];
  return Array.from({ length: order - 1 }, (_, index) => index + 1).flatMap((size) =>
    trees(order - size).flatMap((trunk) =>
      trees(size).flatMap((branch) =>
        MATRICES.map((matrix) => ({
          weights: matrix.map((row, i) => trunk.weights[i] * dot(row, branch.weights)),
          density: trunk.density * branch.density * size,
        })),
      ),
    ),
  );
}

test('the pair meets the coupled order conditions of orders 5 and 4, and no higher', () => {
  const defect = (b, order) =>
    Math.max(
      ...trees(order).map(({ weights, density }) => Math.abs(dot(b, weights) - 1 / (order * density))),
    );
  for (const [b, order] of [
    [table.WEIGHTS, 5],
    [table.EMBEDDED_WEIGHTS, 4],
  ] as const) {
    for (let lower = 1; lower <= order; lower++) expect(defect(b, lower)).toBeLessThan(1e-14);
    expect(defect(b, order + 1)).toBeGreaterThan(1e-5);
  }
  for (const { weights } of trees(2))
    weights.forEach((sum, i) => expect(sum).toBeCloseTo(table.NODES[i], 14));
});

/** Its solution is x = sin t and y = cos t, at any ε. */
const circle = (eps) =>
  `x' = y + x*(1 - x^2 - y^2)/4\n${eps}*y' = cos(t) - y - ${eps}*x + (sin(t) - x)*(1 + x^2)/2\nx(0) = 0\ny(0) = 1\ntime 0..2`;

test.each([1, 1e-12])('at ε = %d, steps and the output between them are of order 5', (eps) => {
  const errors = [10, 20, 40].map((steps) =>
    Workspace.lend((workspace) => {
      const kernels = new Kernels(lowerProblem({ model: circle(eps) }), workspace);
      // Loose enough to refuse no step. The equations are linear in y, so Newton's error is small all the same.
      const imex = new Imex(kernels, new ErrorScale(kernels, 1e-3));
      const state = new Float64Array(2);
      let error = 0;
      while (imex.time < 2) {
        imex.nextStep = 2 / steps;
        imex.step();
        for (const time of [imex.time, imex.time - 0.8 / steps]) {
          imex.interpolate(time, state);
          error = Math.max(error, Math.hypot(state[0] - Math.sin(time), state[1] - Math.cos(time)));
        }
      }
      expect(kernels.counts.steps).toBe(steps);
      return error;
    }),
  );
  expect(orderOf(errors)).toBeGreaterThan(4.6);
});

test.each([1, 1e-2, 1e-4, 1e-8])(
  'at ε = %d, a fast variable that drives nothing is accurate between steps',
  (eps) => {
    const model = `x' = -x/10\n${eps}*y' = sin(7*t) - y + ${7 * eps}*cos(7*t)\nx(0) = 1\ny(0) = 0\ntime 0..10`;
    const result = soundRun({ model, samples: 777 }, 'imex', { tol: 1e-7 });
    const errors = columnOf(result, 'y').values.map((y, i) =>
      Math.abs(y - Math.sin(7 * result.series.times[i])),
    );
    expect(Math.max(...errors)).toBeLessThan(3e-6);
  },
);

test('it meets an exact state, whatever the samples, and keeps its factors over many steps', () => {
  const { problem, slow } = paperCase('enzyme', 0.01);
  const [few, many] = [2, 500].map((samples) => soundRun({ ...problem, samples }, 'imex', { tol: 1e-9 }));
  expect(distance(few, slow)).toBeLessThan(1e-9);
  expect(many.final).toEqual(few.final);
  expect(few.cost.factorizations).toBeLessThan(few.cost.steps / 2);
});

test('where the step is a few fast time scales long, the error falls as its square or faster', () => {
  const model = `x' = y - x\n1e-4*y' = sin(t) - x^3 - y\nx(0) = 1\ny(0) = -1\ntime 0..10`;
  const [loose, tight] = [1e-7, 1e-9].map((tol) => soundRun(model, 'imex', { tol }).cost.steps);
  expect(tight / loose).toBeLessThan(10);
});

test('it stops at a brief pulse', () => {
  const model = `x' = y\n1e-5*y' = heav(t - 500)*heav(500.001 - t) - y\nx(0) = 0\ny(0) = 0\ntime 0..1000`;
  expect(soundRun(model, 'imex').final.x / 1e-3).toBeCloseTo(1, 6);
});

test('it gives up where the slow variables are stiff', () => {
  const model = `x' = 1e7*(cos(t) - x)\n0.01*y' = x - y\nx(0) = 1\ny(0) = 0\ntime 0..1000`;
  expect(run(model, 'imex', { tol: 1e-4 }).failure.kind).toBe('stiffness');
});
