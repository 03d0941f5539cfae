import { errorOverTime, finalError, largestSize, measureErrors, roundOffAfter } from '../run/errors.js';
import { bridgeStraddled } from '../run/straddled.js';
import { formatNumber } from '../base/format.js';
import { solve } from '../run/solve.js';
import type { Diagnostic, Problem, ReferenceResult, RunHooks, RunResult } from '../base/types.js';

/** The reference, and the looser solve whose distance from it serves as its error estimate. */
const [TOLERANCE, CHECK_TOLERANCE] = [1e-13, 3e-12];
/** The share of the work that the looser solve takes. */
const CHECK_SHARE = 0.4;
/** A reference less sure than this, relative to the solution, is worth a warning. */
const DOUBTFUL = 1e-6;

/** Solves the full system as tightly as double precision allows, and estimates the error that is left. */
export function solveReference(
  problem: Problem,
  hooks: RunHooks = {},
  maxTracePoints?: number,
): ReferenceResult {
  const solveTo = (tol: number, from: number, share: number): RunResult =>
    solve(
      { problem, scheme: 'radau', settings: { tol }, maxTracePoints },
      { ...hooks, onProgress: (done) => hooks.onProgress?.(from + share * done) },
    );
  const tight = solveTo(TOLERANCE, 0, 1 - CHECK_SHARE);
  const loose = tight.status === 'ok' ? solveTo(CHECK_TOLERANCE, 1 - CHECK_SHARE, CHECK_SHARE) : tight;
  if (loose.status !== 'ok') {
    return {
      ...loose,
      scheme: 'reference',
      uncertainty: Infinity,
      uncertaintyOverTime: loose.series.times.map(() => Infinity),
    };
  }
  const slow = new Set(tight.slow);
  const columns = tight.series.columns.filter(({ name }) => slow.has(name));
  const sizes = tight.series.times.map((_, i) =>
    columns.reduce((norm, { values }) => Math.hypot(norm, values[i]), 0),
  );
  // Two solves can agree by chance more closely than their round-off.
  const roundOff = roundOffAfter(tight.cost.steps);
  const uncertaintyOverTime = errorOverTime(loose, tight).map(
    (distance, i) => distance + roundOff * sizes[i],
  );
  const finalSize = tight.slow.reduce((norm, name) => Math.hypot(norm, tight.final[name]), 0);
  const uncertainty = finalError(loose, tight) + roundOff * finalSize;
  if (tight.series.times.at(-1) === tight.tEnd) uncertaintyOverTime[sizes.length - 1] = uncertainty;
  const uncertaintyByColumn = tight.series.columns.map((column, index) => {
    const other = loose.series.columns[index].values;
    const distances = column.values.map((value, i) => Math.abs(value - other[i]) || 0);
    return (
      bridgeStraddled(distances, loose, tight).reduce((a, b) => Math.max(a, b)) +
      roundOff * largestSize(column)
    );
  });
  const uncertaintyByMeasure = Object.fromEntries(
    Object.entries(measureErrors(loose, tight)).map(([name, { error, reference }]) => [
      name,
      error + (Number.isInteger(reference) ? 0 : roundOff * Math.abs(reference)),
    ]),
  );
  const size = sizes.reduce((most, value) => Math.max(most, value), finalSize);
  const doubtful = uncertaintyOverTime.findIndex((value) => value > DOUBTFUL * size);
  const doubt: Diagnostic = {
    kind: 'accuracy',
    time: tight.series.times[doubtful],
    cause: `The model amplifies small errors so much that even the reference is uncertain, by ${formatNumber(uncertainty, 2)} at the end.`,
    remedy: 'It may be chaotic. Compare errors over a shorter time span.',
  };
  const warnings = doubtful < 0 ? tight.warnings : [...tight.warnings, doubt];
  return {
    ...tight,
    scheme: 'reference',
    warnings,
    uncertainty,
    uncertaintyOverTime,
    uncertaintyByColumn,
    ...(tight.measures && { uncertaintyByMeasure }),
  };
}
