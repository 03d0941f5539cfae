import { describe, expect, it } from 'vitest';
import { setUpDifferences } from '../../src-worker/analysis/set-up-differences.js';
import { figureSvg } from '../../src-worker/export/figure-svg.js';
import { caveatOf } from '../../src-worker/figures/footnotes.js';
import { differenceOf } from '../../src-worker/figures/difference.js';
import { thinRow } from '../../src-worker/figures/field-series.js';
import { familiesOf, heatMapFigure } from '../../src-worker/figures/heat-map.js';
import {
  inPlottingOrder,
  manifoldView,
  phasePlaneFigure,
  withManifold,
} from '../../src-worker/figures/phase-plane.js';
import { planeOf } from '../../src-worker/figures/scale.js';
import { readingAt } from '../../src-worker/figures/reading.js';
import { strokesOf } from '../../src-worker/figures/strokes.js';
import { trajectoryFigure } from '../../src-worker/figures/time-figures.js';
import { within, zoomed } from '../../src-worker/figures/zoom.js';
import { solve } from '../../src-worker/run/solve.js';
import { exampleText } from '../language/evaluate.js';
import { run } from '../support/runs.js';

// x = cos t, v = −sin t.
const CIRCLE = "param w = 1\nx' = v\nv' = -w*x\nx(0) = 1\nv(0) = 0\ntime 0..10";
const circle = (tEnd, samples) => run({ model: CIRCLE, tEnd, samples }, 'rk4', { dt: 0.02 });
const alone = (result) => ({ runs: [{ result }] });
const marksOf = (figure) => strokesOf(figure.curves[0], planeOf(figure));

describe('an oscillation sampled about once a period, with more turns than its trace has room for', () => {
  const sparse = alone(
    solve({
      problem: { model: CIRCLE, tEnd: 640, samples: 101 },
      scheme: 'rk4',
      settings: { dt: 0.02 },
      repeat: 0,
      maxTracePoints: 300,
    }),
  );

  it('is a band of its true amplitude, and not a slow false wave', () => {
    const figure = trajectoryFigure(sparse, 'x');
    const { bands, line } = marksOf(figure);
    expect(bands).toHaveLength(1);
    for (const [, x] of [...bands[0], ...line]) expect(Math.abs(x)).toBeCloseTo(1, 3);
    expect(caveatOf(figure)).toContain('band');
    expect(figureSvg(figure)).toContain('fill-opacity="0.1"');
  });

  it('is dots on its orbit, with no chords across it', () => {
    const { dots, line } = marksOf(phasePlaneFigure(sparse, 'x', 'v'));
    expect(dots).toHaveLength(101);
    expect(line.every(([, v]) => Number.isNaN(v))).toBe(true);
  });

  it('is a plain line once the samples follow it', () => {
    expect(caveatOf(trajectoryFigure(alone(circle(200, 1001)), 'x'))).toBeUndefined();
  });
});

it('zooms to the samples around a range, and stays within the span', () => {
  const { curves } = zoomed(trajectoryFigure(alone(circle(10, 11)), 'x'), [2.5, 4.5]);
  expect([...curves[0].x].filter((t) => t > 2.5 && t < 4.5 && Number.isInteger(t))).toEqual([3, 4]);
  expect([curves[0].x[0] <= 2.5, curves[0].x[1] > 2.5, curves[0].x.at(-1) >= 4.5]).toEqual([
    true,
    true,
    true,
  ]);
  expect(curves[0].y[0]).toBeCloseTo(Math.cos(curves[0].x[0]), 6);
  expect(within([8, 12], [0, 10])).toEqual([6, 10]);
  expect(within([-1, 12], [0, 10])).toBeUndefined();
});

it('reads the nearest point of an orbit, with its time', () => {
  const figure = phasePlaneFigure(alone(circle(6, 61)), 'x', 'v');
  const read = (x, v) => readingAt(figure, [100 * x, 100 * v], (a, b) => [100 * a, 100 * b]);
  expect(read(Math.cos(2), -Math.sin(2)).note).toBe('t = 2');
  expect(Number(read(Math.cos(2), Math.sin(2)).note.slice(4))).toBeCloseTo(2 * Math.PI - 2, 1);
  expect(read(0, 0)).toBeUndefined();
});

it('draws the manifold with the fast variable on either axis, dashed where it repels', () => {
  const figure = phasePlaneFigure(alone(circle(6, 61)), 'v', 'x');
  expect(manifoldView(figure, ['slow', 'slow'])).toBeUndefined();
  const view = manifoldView(figure, ['fast', 'slow']);
  const [, branch] = withManifold(figure, view, [{ attracting: false, points: [[1, 2]] }]).curves;
  expect([view.slow, branch.x[0], branch.y[0]]).toEqual(['x', 2, 1]);
  expect(branch.look.dash).not.toEqual([]);
});

it('maps a family, and keeps a spike when it thins samples', () => {
  const result = run("index k = 1..4\nu[k]' = k\nu[k](0) = 0\nw' = 1\nw(0) = 0\ntime 0..2", 'rk4');
  expect(familiesOf(result.series.columns)).toEqual(['u']);
  expect(figureSvg(heatMapFigure({ result, point: { a: 2 } }, 'u'))).toMatch(/>8<[^]*>u</);
  expect(thinRow([0, 0, 9, 0, -7, 0], 3)).toEqual([9, -7]);
});

describe('the difference of two runs', () => {
  it('is exact at shared sample times', () => {
    const { x, y, interpolationError } = differenceOf(circle(10, 11), circle(5, 51), 'x');
    expect(x).toEqual([0, 1, 2, 3, 4, 5]);
    expect(Math.max(...Array.from(y, Math.abs))).toBeLessThan(1e-12);
    expect(interpolationError).toBeUndefined();
  });

  it('is 0 between logarithmic and even samples of one solve', () => {
    const [even, log] = [false, true].map((logTime) =>
      run({ model: exampleText('robertson'), logTime }, 'radau'),
    );
    for (const name of ['x', 'y']) expect(new Set(differenceOf(log, even, name).y)).toEqual(new Set([0]));
  });

  it('keeps a small true difference between other sample times', () => {
    const faster = run({ model: CIRCLE, parameters: { w: 1.0001 ** 2 }, samples: 78 }, 'rk4', { dt: 0.02 });
    const { x, y } = differenceOf(circle(10, 1001), faster, 'x');
    expect(x).toHaveLength(78);
    x.forEach((t, i) => expect(y[i]).toBeCloseTo(Math.cos(t) - Math.cos(1.0001 * t), 6));
  });

  it('refuses to interpolate across swings, or without the variable', () => {
    expect(differenceOf(circle(640, 98), circle(640, 101), 'x').refusal).toContain('too far apart');
    expect(differenceOf(circle(10, 11), circle(10, 11), 'z').refusal).toContain('has z');
  });
});

it('lists the spacing of samples, stored variables, repeats and the reference', () => {
  const result = circle(1, 3);
  const other = {
    spec: { problem: { model: CIRCLE, logTime: true, store: ['x'] }, repeat: 3 },
    referenceKey: 'k',
  };
  expect(
    setUpDifferences([
      { spec: { problem: { model: CIRCLE } }, result },
      { ...other, result },
    ]).map(({ name }) => name),
  ).toEqual(['Timed solves', 'Spacing of samples', 'Stored variables', 'Reference']);
});

it('opens the phase plane on variables, not on a named quantity', () => {
  const { columns } = run(exampleText('fitzhugh-nagumo'), 'radau').series;
  expect(inPlottingOrder(columns).map(({ name }) => name)).toEqual(['w', 'v', 'stimulus']);
});

it('says in a picture its title, the swept value, what failed and what is shaded', () => {
  const runs = [{ result: run("x' = x^2\nx(0) = 1\ntime 0..2", 'radau'), point: { a: 2 } }];
  const text = figureSvg({
    ...trajectoryFigure({ runs }, 'x'),
    shaded: { label: 'Auto', stretches: [[0, 1]] },
  }).replace(/<[^>]*>|\s+/g, ' ');
  expect(text).toMatch(/Trajectories.*At a = 2\. Radau failed at t = 1\. Shaded where Auto/);
});

it('lists just the settings, parameters and equations that differ', () => {
  const other = CIRCLE.replace('-w*x', '-w*x - v').replace("x' = v", "x'=v # the same");
  const problems = [{ model: CIRCLE }, { model: other, parameters: { w: 1 + 1e-9 } }];
  const runs = problems.map((problem, i) => ({
    spec: { problem },
    result: run(problem, 'rk4', { dt: 0.1 / (i + 1) }),
  }));
  expect(setUpDifferences(runs).map(({ name, values }) => [name, ...values])).toEqual([
    ['Δt', '0.1', '0.05'],
    ['w', '1', '1.000000001'],
    ["v'", "v' = -w*x", "v' = -w*x - v"],
  ]);
});
