import { expect, test } from 'vitest';
import { fitOrders } from '../../src-worker/analysis/orders.js';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';
import { sweepFigure } from '../../src-worker/figures/error-over-sweep.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { figureSvg } from '../../src-worker/export/figure-svg.js';
import { phasePlaneFigure } from '../../src-worker/figures/phase-plane.js';
import { planeOf } from '../../src-worker/figures/scale.js';
import { errorFigure, trajectoryFigure } from '../../src-worker/figures/time-figures.js';
import { recordsOf } from '../support/experiments.js';

// Both variables stay within 0..1, and RK4 is unstable with steps over 0.028.
const model = "x' = -y\n0.01*y' = x - y\nx(0) = 1\ny(0) = 0\ntime 0..4";

function compared(dt: number) {
  const runs = recordsOf({ model, schemes: [{ scheme: 'radau' }, { scheme: 'rk4', settings: { dt } }] });
  return { runs, reference: solveReference(runs[0].spec.problem) };
}

test.each([0.029, 0.05])(
  'a run that blows up with the step %f leaves the axes to the others, and is named',
  (dt) => {
    const comparison = compared(dt);
    const [overTime, orbit] = [trajectoryFigure(comparison, 'x'), phasePlaneFigure(comparison, 'x', 'y')];
    for (const scale of [planeOf(overTime).y, planeOf(orbit).x, planeOf(orbit).y]) {
      expect(scale.place(1)).toBe(1);
      expect(scale.span).toBeLessThanOrEqual(2);
    }
    for (const figure of [overTime, orbit]) {
      expect(figure.caption).toMatch(/^RK4 is off the chart at t = [\d.]+, and reaches \|x\| = \S+\.$/);
      expect(figureSvg(figure)).toContain('RK4 is off the chart');
    }
  },
);

test('a stable run, and any run without a reference, is drawn whole', () => {
  expect(trajectoryFigure(compared(0.02), 'y').caption).toBeUndefined();
  const { curves } = trajectoryFigure({ runs: compared(0.05).runs }, 'x');
  expect(Math.max(...Array.from(curves[1].y, Math.abs))).toBeGreaterThan(1e50);
});

test('its error does not take up the axis of the others’ errors', () => {
  const sweeps = [{ name: 'dt', values: '0.005,0.01,0.05' }];
  const swept = recordsOf({ model, schemes: [{ scheme: 'hmm0' }, { scheme: 'rk4' }], sweeps });
  const fits = fitOrders(swept, parseSweeps(sweeps, [])[0], 'maxError');
  for (const figure of [errorFigure(compared(0.05), 'maxError'), sweepFigure(fits, 'dt', 'maxError')]) {
    expect(planeOf(figure).y.ticks.max).toBeLessThanOrEqual(2);
    expect(figure.caption).toMatch(/^Errors over 20 are not drawn: RK4.* reaches [\d.]+e\d\d\.$/);
  }
  expect(sweepFigure(fits.slice(1), 'dt', 'maxError').caption).toBeUndefined();
});
