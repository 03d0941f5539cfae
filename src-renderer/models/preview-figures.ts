import type { Figure } from '../../src-worker/figures/figure.js';
import { levelLook } from '../../src-worker/figures/look.js';
import { variableLook } from '../../src-worker/figures/several-variables.js';
import { orbitCurve, timeCurve } from '../../src-worker/figures/traces.js';
import type { Column, RunResult } from '../../src-worker/base/types.js';

const TITLE = 'Solution';
const MAX_LEADING = 6;

export const NO_FIGURE: Figure = { title: TITLE, x: { name: 't' }, y: { name: 'value' }, curves: [] };

/** The first few variables, with room kept for fast ones. */
export function leadingVariables(columns: Column[]): Column[] {
  const [slow, fast] = ['slow', 'fast'].map((wanted) => columns.filter(({ role }) => role === wanted));
  const slowCount = MAX_LEADING - Math.min(fast.length, MAX_LEADING / 2);
  return [...slow.slice(0, slowCount), ...fast].slice(0, MAX_LEADING);
}

export function timeFigure({ series, tStart, tEnd }: RunResult, columns: Column[]): Figure {
  return {
    title: TITLE,
    x: { name: 't', range: [tStart, tEnd] },
    y: { name: columns.length === 1 ? columns[0].name : 'value' },
    marks: series.events?.times,
    curves: columns.map((column, index) => ({
      name: column.name,
      look: variableLook(index),
      ...timeCurve(series.times, column),
    })),
  };
}

export function phaseFigure({ series }: RunResult, across: Column, up: Column): Figure {
  const start = { x: across.values.slice(0, 1), y: up.values.slice(0, 1) };
  return {
    title: TITLE,
    x: { name: across.name },
    y: { name: up.name },
    curves: [
      { name: 'Trajectory', look: variableLook(0), ...orbitCurve(series.times, across, up) },
      { name: 'Start', look: { ...levelLook(0), isHollow: true }, ...start, trend: start },
    ],
    readsPoints: true,
  };
}
