import { formatNumber } from '../analysis/format.js';
import type { Column, RunResult } from '../run/types.js';
import { runCurves, type ComparedRun, type CurveData } from './comparison.js';
import type { Axis, Figure } from './figure.js';
import { missesOf } from './resolution.js';

export interface Difference extends Partial<CurveData> {
  /** How far interpolation may be off, where the sample times differ. */
  interpolationError?: number;
  /** Why there is no difference to show. */
  refusal?: string;
}

const columnOf = ({ series }: RunResult, name: string): Column | undefined =>
  series.columns.find((column) => column.name === name);

/** A variable of `run` less that of `base`, at the run's samples within the times that both cover. */
export function differenceOf(run: RunResult, base: RunResult, name: string): Difference {
  const [own, other] = [columnOf(run, name), columnOf(base, name)];
  if (!own || !other) return { refusal: `only one of the two runs has ${name}` };
  const grid = base.series.times;
  const slack = 1e-12 * (base.tEnd - base.tStart);
  const x: number[] = [];
  const y: number[] = [];
  let interpolationError: number | undefined;
  let j = 0;
  run.series.times.forEach((time, i) => {
    while (j < grid.length && grid[j] < time - slack) j++;
    if (j === grid.length || time < grid[0] - slack) return;
    let value = other.values[j];
    if (grid[j] > time + slack) {
      value += ((other.values[j - 1] - value) * (grid[j] - time)) / (grid[j] - grid[j - 1]);
      interpolationError = Math.max(interpolationError ?? 0, chordError(other, j) || 0);
    }
    x.push(time);
    y.push(own.values[i] - value);
  });
  if (x.length === 0) return { refusal: 'the two runs share no time' };
  if (interpolationError !== undefined && (grid.length < 3 || missesOf(other.values, other).stretches.length))
    return { refusal: 'the sample times differ, and are too far apart to interpolate' };
  return { x, y, interpolationError };
}

/** The chord over interval j is off by an eighth of the second difference, or by a spike that it misses. */
function chordError({ values, low, high }: Column, j: number): number {
  const middle = Math.min(j, values.length - 2);
  const bend = Math.abs(values[middle - 1] - 2 * values[middle] + values[middle + 1]) / 8;
  const ends = [values[j - 1], values[j]];
  return Math.max(bend, high[j] - Math.max(...ends), Math.min(...ends) - low[j]);
}

/** Each later run less the first, with what must be said of each difference. */
export function differenceFigure(
  [base, ...others]: (ComparedRun & { label: string })[],
  name: string,
  time: Axis,
): { figure: Figure; remarks: string[] } {
  const differences = new Map<ComparedRun, Difference>(
    others.map((run) => [run, differenceOf(run.result, base.result, name)]),
  );
  const curves = runCurves({ runs: others }, (run) => {
    const { x, y } = differences.get(run) ?? {};
    return x && y && { x, y };
  });
  const remarks = [...differences].flatMap(([{ label }, { refusal, interpolationError }]) => {
    if (refusal) return `${label} is left out: ${refusal}.`;
    if (interpolationError === undefined) return [];
    return `${label} has other sample times, so its difference is interpolated, and may be off by about ${formatNumber(interpolationError, 1)}.`;
  });
  const title = `Difference from ${base.label}`;
  return {
    figure: { title, x: time, y: { name: `Difference in ${name}` }, curves, isStacked: true },
    remarks,
  };
}
