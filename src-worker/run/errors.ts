import type { Column, ReferenceResult, RunResult } from '../base/types.js';
import { aheadAt, bridgeStraddled, isInShiftedLayer } from './straddled.js';

/** A variable that the reference barely resolves, and that is this small beside the largest, is round-off around 0. */
const [UNRESOLVED_SHARE, NEGLIGIBLE_SHARE] = [0.1, 1e-10];

export interface MeasureError {
  reference: number;
  /** NaN where neither has a value, and Infinity where only one has. */
  error: number;
  uncertainty: number;
}

/** How far a run is from the reference. */
export interface MeasuredError {
  /** The ℓ² distance of the slow variables at the end time; absent when the run did not get there. */
  final?: number;
  /** The reference's estimate of its own error at the end time. */
  uncertainty: number;
  /** `final` is under `uncertainty`, so only that bound is known. */
  belowReference: boolean;
  /** That distance at each of the run's sample times; NaN unless all slow variables are stored. */
  overTime: Float64Array;
  /**
   * The largest error over the samples after the initial layer, in any stored variable, as a share of that variable's
   * largest size. Absent when the run did not finish, or stores no variable.
   */
  maxError?: number;
  /** The reference's estimate of its own `maxError`. */
  maxErrorUncertainty: number;
  maxErrorBelowReference: boolean;
  /** The largest such share at each sample time, the initial layer included. */
  maxErrorOverTime: Float64Array;
  /** For each measure: the reference's value, the distance from it, and the reference's estimate of its own error. */
  measures?: Record<string, MeasureError>;
}

/** The relative round-off of a solve, which grows like a random walk. */
export const roundOffAfter = (steps: number): number => 4 * Number.EPSILON * Math.sqrt(steps);

/** Measures a run against the finished reference of the same problem. */
export function measureError(run: RunResult, reference: ReferenceResult): MeasuredError {
  const { uncertainty } = reference;
  const final = run.status === 'ok' ? finalError(run, reference) : undefined;
  return {
    final,
    uncertainty,
    belowReference: final !== undefined && final < uncertainty,
    overTime: errorOverTime(run, reference),
    ...measureMaxError(run, reference),
    ...(run.measures && run.status === 'ok' && { measures: measureErrors(run, reference) }),
  };
}

export function measureErrors(
  { measures = {} }: RunResult,
  { measures: exact = {}, uncertaintyByMeasure = {} }: Partial<ReferenceResult>,
): Record<string, MeasureError> {
  const shared = Object.entries(measures).filter(([name]) => Object.hasOwn(exact, name));
  return Object.fromEntries(
    shared.map(([name, value]) => {
      const reference = exact[name];
      const error = Number.isNaN(value) === Number.isNaN(reference) ? Math.abs(value - reference) : Infinity;
      return [name, { reference, error, uncertainty: uncertaintyByMeasure[name] || 0 }];
    }),
  );
}

function measureMaxError(
  run: RunResult,
  reference: ReferenceResult,
): Pick<MeasuredError, keyof MeasuredError & `max${string}`> {
  const { status, series, layerEnd = -Infinity } = run;
  const own = new Map(series.columns.map(({ name, values }) => [name, values]));
  const fast = new Set(series.columns.filter(({ role }) => role === 'fast').map(({ name }) => name));
  const variables = scaledVariables(reference).filter(({ name }) => own.has(name));
  const shares = new Float64Array(series.times.length).fill(variables.length > 0 ? 0 : NaN);
  for (const { name, exact, scale } of variables) {
    const values = own.get(name) as Float64Array;
    const isFast = fast.has(name);
    for (let i = 0; i < shares.length; i++)
      if (!(isFast && isInShiftedLayer(i, run, reference)))
        shares[i] = Math.max(shares[i], Math.abs(values[i] - exact[i]) / scale);
  }
  bridgeStraddled(shares, run, reference);
  const from = Math.min(layerEnd, series.times[shares.length - 1]);
  const maxError =
    status === 'ok' && variables.length > 0
      ? largest(shares.filter((_, i) => series.times[i] >= from))
      : undefined;
  const uncertainty = largest(variables.map((variable) => variable.uncertainty / variable.scale));
  return {
    maxError,
    maxErrorUncertainty: uncertainty,
    maxErrorBelowReference: maxError !== undefined && maxError < uncertainty,
    maxErrorOverTime: shares,
  };
}

/** A variable that stays at 0 has no size of its own, and takes that of the largest. */
function scaledVariables({
  series,
  uncertaintyByColumn,
  uncertaintyOverTime,
}: ReferenceResult): { name: string; exact: Float64Array; scale: number; uncertainty: number }[] {
  // A reference in a project of format 1 has one estimate for all variables.
  const shared = uncertaintyByColumn ? 0 : largest(uncertaintyOverTime);
  const sizes = series.columns.map((column) => (column.role === 'quantity' ? 0 : largestSize(column)));
  const overall = largest(sizes) || 1;
  return series.columns.flatMap(({ name, role, values }, i) => {
    if (role === 'quantity') return [];
    const uncertainty = uncertaintyByColumn?.[i] ?? shared;
    const isZero = uncertainty >= UNRESOLVED_SHARE * sizes[i] && sizes[i] <= NEGLIGIBLE_SHARE * overall;
    return { name, exact: values, scale: isZero ? overall : sizes[i], uncertainty };
  });
}

function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, value);
  return most;
}

/** Peaks between the samples count, so that the size does not depend on where those fall. */
export function largestSize({ low, high }: Column): number {
  let size = 0;
  for (let i = 0; i < low.length; i++) size = Math.max(size, -low[i] || 0, high[i] || 0);
  return size;
}

export function finalError(run: RunResult, reference: RunResult): number {
  const distance = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
    run.slow.reduce((norm, _, i) => Math.hypot(norm, a[i] - b[i]), 0);
  const [own, exact] = [run, reference].map(({ final }) => run.slow.map((name) => final[name]));
  const { times } = run.series;
  const ahead = times.at(-1) === run.tEnd ? aheadAt(times.length - 1, run, reference) : undefined;
  if (!ahead?.series.events) return distance(own, exact);
  return Math.min(
    distance(own, exact),
    distance(ahead.series.events.beforeLast, ahead === run ? exact : own),
  );
}

export function errorOverTime(run: RunResult, reference: RunResult): Float64Array {
  const exactColumns = new Map(reference.series.columns.map((column) => [column.name, column]));
  const slow = new Set(run.slow);
  const norms = new Float64Array(run.series.times.length);
  const stored = run.series.columns.filter(({ name }) => slow.has(name));
  if (stored.length < slow.size) return norms.fill(NaN);
  for (const { name, values } of stored) {
    const exact = (exactColumns.get(name) as Column).values;
    // hypot, since the squares of a run that is blowing up would overflow.
    for (let i = 0; i < norms.length; i++) norms[i] = Math.hypot(norms[i], values[i] - exact[i]);
  }
  return bridgeStraddled(norms, run, reference);
}
