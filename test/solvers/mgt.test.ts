import { describe, expect, test } from 'vitest';
import { exampleText } from '../language/evaluate.js';
import bari from '../reference/bari.json';
import {
  caseText,
  columnOf,
  distance,
  exampleProblem,
  orderOf,
  paperCase,
  run,
  soundRun,
} from '../support/runs.js';

const errorOf = (scheme, model, eps, tol) => {
  const { problem, slow } = paperCase(model, eps);
  const result = run(problem, scheme, { tol });
  return { ...result, error: distance(result, slow) };
};

/** The largest gap to another run in any variable, as a share of that variable's size. */
const gapTo = (exact, result) =>
  Math.max(
    ...exact.series.columns.flatMap(({ name, values }) => {
      const size = Math.max(...values.map(Math.abs));
      return [...columnOf(result, name).values].map((value, at) => Math.abs(value - values[at]) / size);
    }),
  );

describe('with fixed orders', () => {
  test.each([
    ['mgt0', 1],
    ['mgt1', 2],
    ['mgt0+1', 2],
    ['mgt1+1', 3],
    ['mgt0+2', 3],
    ['mgt1+2', 4],
  ])('%s has order %i in ε', (scheme, order) => {
    const errors = [0.01, 0.005, 0.0025].map((eps) => {
      const problem = exampleProblem('linear', eps, 10);
      const exact = soundRun(problem, 'radau', { tol: 1e-13 });
      const slow = exact.slow.map((name) => exact.final[name]);
      return distance(run(problem, scheme, { tol: 1e-12 }), slow);
    });
    expect(Math.abs(orderOf(errors) - order)).toBeLessThan(0.25);
  });

  test('two corrections reach 1e-7 on Chua with few micro-solves, and fewer than the same order on one grid', () => {
    const [levels, single] = ['mgt0+2', 'mgt2'].map((scheme) => errorOf(scheme, 'chua', 0.02, 3e-9));
    expect(Math.max(levels.error, single.error)).toBeLessThan(1e-7);
    expect(levels.cost.microSolves).toBeLessThan(Math.min(6000, 0.75 * single.cost.microSolves));
  });

  test('a micro-solve is about one Newton iteration', () => {
    const { cost } = errorOf('mgt0', 'chua', 0.02, 1e-8);
    expect(cost.gEvals).toBeLessThan(1.5 * cost.microSolves);
    expect(cost.microSolves).toBeLessThan(3 * cost.steps);
  });

  test('a fast variable is right between the nodes of a correction that hardly moves the slow ones', () => {
    const model =
      "param eps = 1e-3\nx' = -x/10 + 1e-6*y\neps*y' = sin(t) - y\nx(0) = 1; y(0) = 0\ntime 0..20";
    const { series, levels } = soundRun({ model, samples: 201 }, 'mgt0+2', { tol: 1e-9 });
    const exact = (t) => (Math.sin(t) - 1e-3 * Math.cos(t)) / (1 + 1e-6);
    const { values } = series.columns.find(({ name }) => name === 'y');
    for (let i = 1; i < values.length; i++)
      expect(Math.abs(values[i] - exact(series.times[i]))).toBeLessThan(2e-9);
    expect(levels[1].nodes).toBeLessThan(0.5 * levels[0].nodes);
  });

  test('the smaller a correction, the coarser its grid', () => {
    const { levels } = soundRun(exampleProblem('enzyme', 1e-4, 20), 'mgt0+2');
    expect(levels.map(({ order }) => order)).toEqual([0, 1, 2]);
    expect(levels[1].nodes).toBeLessThan(0.75 * levels[0].nodes);
    expect(levels[2].nodes).toBeLessThan(0.75 * levels[1].nodes);
  });

  test.each([
    ['mgt0', caseText('loss')],
    ['mgt0+1', exampleText('hodgkin-huxley')],
    ['mgt0+1', exampleText('oregonator')],
  ])('%s warns where its order is far too low (%#)', (scheme, model) => {
    expect(run(model, scheme).warnings).toMatchObject([{ kind: 'separation' }]);
  });

  test.each(['mgt0', 'mgt0+1', 'mgt1+1'])('%s estimates its modelling error', (scheme) => {
    const problem = exampleProblem('enzyme', 0.01, 5);
    const result = soundRun(problem, scheme, { tol: 1e-11 });
    const ratio = result.modellingError / gapTo(soundRun(problem, 'radau', { tol: 1e-13 }), result);
    expect(ratio).toBeGreaterThan(0.3);
    expect(ratio).toBeLessThan(10);
  });
});

describe('with orders of its own choice', () => {
  test('the error follows the tolerance, and the orders rise with it', () => {
    const tolerances = [1e-5, 1e-8, 1e-11];
    const runs = tolerances.map((tol) => errorOf('mgt', 'chua', 0.02, tol));
    runs.forEach(({ error }, at) => expect(error).toBeLessThan(200 * tolerances[at]));
    expect(runs[2].levels.at(-1).order).toBeGreaterThan(runs[0].levels.at(-1).order + 1);
  });

  test('a correction that needs every node of the base level joins it', () => {
    const { levels } = run(exampleProblem('linear', 0.001, 100), 'mgt', { tol: 1e-10 });
    expect(levels[0].nodes).toBeLessThan(levels[1].nodes / 3);
  });

  test('a fast variable that lives only in the layer draws no warning', () => {
    const model =
      "x' = -0.1*x\nu' = -845*u*x\nv' = 845*u*x - 1210*v\nfast u, v\nx(0) = 1.3; u(0) = 0; v(0) = 0\nat 1: u = 0.1\ntime 0..3";
    expect(run({ model }, 'mgt', { tol: 1e-5 }).warnings).toEqual([]);
  });

  test('the layer takes the smaller share of a short run', () => {
    const { cost, levels, layerEnd } = soundRun(exampleProblem('enzyme', 1e-3, 5), 'mgt');
    expect(layerEnd).toBeLessThan(0.03);
    expect(cost.steps - levels[0].nodes).toBeLessThan(0.4 * cost.steps);
  });

  test('where the scales are too close it says so, and is still right', () => {
    const problem = exampleProblem('enzyme', 1, 5);
    const result = run(problem, 'mgt');
    expect(result.warnings).toMatchObject([{ kind: 'separation', cause: /too close/ }]);
    expect(gapTo(soundRun(problem, 'radau', { tol: 1e-12 }), result)).toBeLessThan(1e-6);
  });

  test('an uneven grid does not lock on to the period of a forcing', () => {
    expect(soundRun(caseText('loss'), 'mgt').final).toMatchObject(
      Object.fromEntries(
        Object.entries(soundRun(caseText('loss'), 'radau', { tol: 1e-11 }).final).map(([name, value]) => [
          name,
          expect.closeTo(value, 6),
        ]),
      ),
    );
  });

  test('at each fold it hands over, and returns', () => {
    const model = `x' = y\n1e-6*y' = (1 - x^2)*y - x\nx(0) = 2\ny(0) = 0\ntime 0..2`;
    const result = soundRun(model, 'mgt');
    expect(distance(result, bari.find((row) => row.model === 'vdpol').slow)).toBeLessThan(1e-6);
    expect(result.reduction.fullStretches).toHaveLength(3);
    expect(result.reduction.share).toBeGreaterThan(0.95);
  });

  test.each([1e-7, 1e-8, 1e-9])('it leaves the manifold in time before a fold, at %d', (tol) => {
    const model = `w' = 0.08*(v + 0.7 - 0.8*w)\n2e-4*v' = v - v^3/3 - w + 0.6\nv(0) = -1\nw(0) = 0\ntime 0..20`;
    const exact = soundRun(model, 'radau', { tol: 1e-13 }).final.w;
    expect(Math.abs(soundRun(model, 'mgt', { tol }).final.w - exact)).toBeLessThan(50 * tol);
  });

  test('it crosses the layer after each switch', () => {
    const model = `x' = y\n1e-4*y' = heav(t - 1) - 2*heav(t - 2) - y\nx(0) = 0\ny(0) = 0\ntime 0..4`;
    const { final, reduction } = soundRun(model, 'mgt');
    expect(final.x).toBeCloseTo(-1 + 1e-4, 7);
    expect(reduction.share).toBeGreaterThan(0.95);
  });

  test('a stiff slow flow gets an implicit base level', () => {
    const cells = 100;
    const model = `param N = ${cells}
      index i = 1..N periodic
      u[i]' = N^2*(u[i-1] - 2*u[i] + u[i+1])/40 - v[i]
      1e-7*v[i]' = u[i] - v[i]
      u[i](0) = 2 + cos(2*pi*i/N)
      v[i](0) = 2 + cos(2*pi*i/N)
      time 0..4`;
    const { final, slow, cost, reduction } = soundRun(model, 'mgt');
    const decay = (cells ** 2 / 10) * Math.sin(Math.PI / cells) ** 2;
    expect(final[slow.at(-1)] / Math.exp(-4)).toBeCloseTo(2 + Math.exp(-4 * decay), 5);
    expect(reduction.share).toBeGreaterThan(0.99);
    // The fastest slow mode decays at 1,000, so an explicit method would need thousands.
    expect(cost.steps).toBeLessThan(700);
  });
});

test('auto reduces hundreds of written-out equations by it', () => {
  const genes = 400;
  const lines = Array.from({ length: genes }, (_, k) => [
    `m${k}' = ${1 + (k % 3)}/(1 + p${(k + 1) % genes}^2) - ${0.5 + (k % 5) / 10}*m${k}`,
    `1e-4*p${k}' = m${k} - p${k} - ${0.1 + (k % 4) / 10}*p${k}^2*exp(-m${k})`,
    `m${k}(0) = ${(k % 7) / 5}; p${k}(0) = 0`,
  ]);
  const problem = { model: [...lines.flat(), 'time 0..30'].join('\n'), samples: 11 };
  const result = soundRun(problem, 'auto');
  expect(result.reduction.share).toBeGreaterThan(0.9);
  expect(result.levels).toBeDefined();
  expect(gapTo(soundRun(problem, 'radau', { tol: 1e-10 }), result)).toBeLessThan(1e-6);
});
