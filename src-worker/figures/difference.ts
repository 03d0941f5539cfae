import { formatNumber } from '../base/format.js';
import type { Column, RunResult } from '../base/types.js';
import { runCurves, type ComparedRun, type CurveData } from './comparison.js';
import type { Axis, Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { interpolate } from './interpolation.js';
import { missesOf, overshootOf } from './resolution.js';

/** An error estimate may pass through 0 by chance, so the largest within this many points counts. */
const NEIGHBOURS = 2;

export interface RunDifference extends Partial<CurveData> {
  /** How far interpolation may be off, where the sample times differ. What lies within that counts as 0. */
  interpolationError?: number;
  /** Why there is no difference to show. */
  refusal?: string;
}

const columnOf = ({ series }: RunResult, name: string): Column | undefined =>
  series.columns.find((column) => column.name === name);

interface Sampled {
  times: Float64Array;
  column: Column;
}

interface DifferencePoint {
  time: number;
  difference: number;
  /** Absent at a time that both runs sampled, and infinite where the samples cannot follow the solution. */
  error?: number;
}

/** `own` less `other`, at those of its samples where `other` is sampled at least as densely. */
function pointsAt(own: Sampled, { times, column }: Sampled, slack: number): DifferencePoint[] {
  const { spikes, stretches } = missesOf(column.values, column);
  const points: DifferencePoint[] = [];
  let next = 0;
  own.times.forEach((time, i) => {
    while (next < times.length && times[next] < time - slack) next++;
    if (next === times.length || time < times[0] - slack) return;
    const value = own.column.values[i];
    if (times[next] <= time + slack) return points.push({ time, difference: value - column.values[next] });
    const spacing = Math.max(time - own.times[i - 1] || 0, own.times[i + 1] - time || 0);
    if (times[next] - times[next - 1] > spacing + slack) return;
    const other = interpolate(times, column.values, next, time);
    const isLost = stretches.some(([first, last]) => first < next && next <= last);
    const missed = isLost ? Infinity : spikes.includes(next) ? overshootOf(column.values, column, next) : 0;
    points.push({ time, difference: value - other.value, error: other.error + missed });
  });
  return points;
}

/** A variable of `run` less that of `base`, within the times that both cover. The denser samples are interpolated. */
export function differenceOf(run: RunResult, base: RunResult, name: string): RunDifference {
  const [own, other] = [run, base].map((result) => {
    const column = columnOf(result, name);
    return column && { times: result.series.times, column };
  });
  if (!own || !other) return { refusal: `only one of the two runs has ${name}` };
  const slack = 4 * Number.EPSILON * Math.max(Math.abs(base.tStart), Math.abs(base.tEnd));
  const points = [
    ...pointsAt(own, other, slack),
    ...pointsAt(other, own, slack)
      .filter(({ error }) => error !== undefined)
      .map((point) => ({ ...point, difference: -point.difference })),
  ].sort((a, b) => a.time - b.time);
  if (points.length === 0) return { refusal: 'the two runs share no time' };
  const errors = points.flatMap(({ error }) => error ?? []);
  if (errors.includes(Infinity))
    return { refusal: 'the sample times differ, and are too far apart to interpolate' };
  // An estimate passes through 0 where a derivative does, so its neighbours count too.
  const errorNear = (i: number): number =>
    Math.max(...points.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1).map(({ error }) => error ?? 0));
  return {
    x: points.map(({ time }) => time),
    y: points.map(({ difference, error }, i) =>
      error !== undefined && Math.abs(difference) <= errorNear(i) ? 0 : difference,
    ),
    interpolationError: errors.length > 0 ? errors.reduce((a, b) => Math.max(a, b || 0), 0) : undefined,
  };
}

/** Each later run less the first, with what must be said of each difference. */
export function differenceFigure(
  [base, ...others]: (ComparedRun & { label: string })[],
  name: string,
  time: Axis,
): { figure: Figure; remarks: string[] } {
  const differences = new Map<ComparedRun, RunDifference>(
    others.map((run) => [run, differenceOf(run.result, base.result, name)]),
  );
  const curves = runCurves({ runs: others }, (run) => {
    const { x, y } = differences.get(run) ?? {};
    return x && y && { x, y };
  });
  const remarks = [...differences].flatMap(([{ label }, { refusal, interpolationError }]) => {
    if (refusal) return `${label} is left out: ${refusal}.`;
    if (interpolationError === undefined) return [];
    return `${label} has other sample times. A difference within the error of interpolation, at most ${formatNumber(interpolationError, 1)}, is drawn as 0.`;
  });
  const title = `Difference from ${base.label}`;
  const footnotes = [...footnotesOn([base, ...others].map((run) => ({ ...run, point: {} }))), ...remarks];
  return {
    figure: { title, x: time, y: { name: `Difference in ${name}` }, curves, footnotes, isStacked: true },
    remarks,
  };
}
