import type { Figure } from '../../src-worker/figures/figure.js';
import type { Look } from '../../src-worker/figures/look.js';
import type { Ink } from '../../src-worker/figures/theme.js';
import { orbitCurve, timeCurve } from '../../src-worker/figures/traces.js';
import type { Column, RunResult } from '../../src-worker/base/types.js';

const TITLE = 'Solution';
const INKS: Ink[] = ['blue', 'orange', 'green', 'pink', 'sky', 'vermilion'];
const lookOf = (index: number): Look => ({ ink: INKS[index], width: 1.5, dash: [], layer: 1 });

export const NO_FIGURE: Figure = { title: TITLE, x: { name: 't' }, y: { name: 'value' }, curves: [] };

/** As many variables as there are colours, with room kept for fast ones. */
export function leadingVariables(columns: Column[]): Column[] {
  const [slow, fast] = ['slow', 'fast'].map((wanted) => columns.filter(({ role }) => role === wanted));
  const slowCount = INKS.length - Math.min(fast.length, INKS.length / 2);
  return [...slow.slice(0, slowCount), ...fast].slice(0, INKS.length);
}

export function timeFigure({ series, tStart, tEnd }: RunResult, columns: Column[]): Figure {
  return {
    title: TITLE,
    x: { name: 't', range: [tStart, tEnd] },
    y: { name: columns.length === 1 ? columns[0].name : 'value' },
    marks: series.events?.times,
    curves: columns.map((column, index) => ({
      name: column.name,
      look: lookOf(index),
      ...timeCurve(series.times, column),
    })),
  };
}

export function phaseFigure({ series }: RunResult, across: Column, up: Column): Figure {
  return {
    title: TITLE,
    x: { name: across.name },
    y: { name: up.name },
    curves: [{ name: 'Trajectory', look: lookOf(0), ...orbitCurve(series.times, across, up) }],
  };
}
