import { groupBy } from '../../src-worker/base/group-by.js';
import type { Column } from '../../src-worker/base/types.js';
import { timeAxis, type ComparedRun } from '../../src-worker/figures/comparison.js';
import type { Axis, Figure, AxisRange } from '../../src-worker/figures/figure.js';
import { rangeOf } from '../../src-worker/figures/resolution.js';
import { trajectoryFigure } from '../../src-worker/figures/time-figures.js';
import { zoomed } from '../../src-worker/figures/zoom.js';

const HEADROOM = 0.05;

/** The variables of any of the runs, those that most runs have first. */
export function columnsOf(runs: ComparedRun[]): Column[] {
  const all = runs.flatMap(({ result }) => result.series.columns);
  return groupBy(all, ({ name }) => name)
    .sort((a, b) => b.length - a.length)
    .map(([column]) => column);
}

export function sharedTime(runs: ComparedRun[]): Axis {
  const axes = runs.map((run) => timeAxis({ runs: [run] }));
  if (axes.length > 0 && axes.every(({ scale }) => scale === 'log'))
    return { ...axes[0], range: rangeOf(axes.map(({ range = [] }) => range)) };
  return { name: 't', isTime: true, range: rangeOf(runs.map(({ result }) => [result.tStart, result.tEnd])) };
}

/** A panel for each run. All have the same axes, which hold what the zoom shows of every run. */
export function alignedPanels(runs: ComparedRun[], name: string, zoom: AxisRange | undefined): Figure[] {
  const x = sharedTime(runs);
  const { curves } = zoomed({ ...trajectoryFigure({ runs }, name), x }, zoom);
  const [min, max] = rangeOf(
    curves.flatMap(({ y, envelope }) => [y, envelope?.low ?? [], envelope?.high ?? []]),
  );
  const room = HEADROOM * (max - min);
  const y: Axis = { name, range: min <= max ? [min - room, max + room] : undefined };
  return runs.map((run) => ({ ...trajectoryFigure({ runs: [run] }, name), x, y, isStacked: true }));
}
