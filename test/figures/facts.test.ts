import { expect, test } from 'vitest';
import { fitOrders } from '../../src-worker/analysis/orders.js';
import { axisLabel } from '../../src-worker/analysis/setting-names.js';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';
import { timeAxis } from '../../src-worker/figures/comparison.js';
import { sweepFigure } from '../../src-worker/figures/error-over-sweep.js';
import { footnotesOn } from '../../src-worker/figures/footnotes.js';
import { scaleOf } from '../../src-worker/figures/scale.js';
import { recordsOf } from '../support/experiments.js';

const model = "param eta = 1\nx' = -eta*y\n0.01*y' = x - y\nx(0) = 1\ny(0) = 1";
const schemes = [{ scheme: 'hmm1' }];

test('time is logarithmic exactly where that was asked for, however late the start and few the samples', () => {
  for (const span of ['0..1', '1e9..1e9+1e-3'])
    for (const samples of [3, 1001])
      for (const logTime of [false, true]) {
        const problem = { model: `${model}\ntime ${span}`, samples, logTime };
        const runs = recordsOf({ ...problem, schemes: [{ scheme: 'radau' }] });
        expect(timeAxis({ runs }).scale === 'log').toBe(logTime);
      }
});

test('a chart calls a swept setting by its label, and a parameter of the same name by that name', () => {
  const sweeps = [
    { name: 'layer-dt', values: '1e-3,2e-3' },
    { name: 'setting.eta', values: '1e-4' },
    { name: 'eta', values: '2' },
  ];
  const axes = parseSweeps(sweeps, ['eta']);
  const runs = recordsOf({ model, tEnd: 1, schemes, sweeps });
  expect(axes.map(axisLabel)).toEqual(['Layer step', 'Step η', 'eta']);
  expect(footnotesOn(runs)).toEqual(['At Step η = 1e-4, eta = 2.']);
  const { curves } = sweepFigure(fitOrders(runs, axes[0]), axisLabel(axes[0]));
  expect(curves[0].name).toMatch(/^HMM₁, Step η = 1e-4, eta = 2/);
});

test('a constant is drawn among evenly spaced labels', () => {
  const { marks, label } = scaleOf({ name: 'Difference' }, [[0, 0]]);
  expect(marks!.map(label)).toEqual(['−0.4', '−0.2', '0', '0.2', '0.4']);
});
