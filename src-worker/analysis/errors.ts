import type { Column, ReferenceResult, RunResult } from '../run/types.js';

/** The ℓ² distance of a run's slow variables from the reference. */
export interface MeasuredError {
  /** At the end time; absent when the run did not get there. */
  final?: number;
  /** The reference's estimate of its own error at the end time. */
  uncertainty: number;
  /** `final` is under `uncertainty`, so only that bound is known. */
  belowReference: boolean;
  /** At each of the run's sample times; NaN unless all slow variables are stored. */
  overTime: Float64Array;
}

/** Measures a run against the finished reference of the same problem. */
export function measureError(run: RunResult, reference: ReferenceResult): MeasuredError {
  const { uncertainty } = reference;
  const overTime = errorOverTime(run, reference);
  if (run.status !== 'ok') return { uncertainty, belowReference: false, overTime };
  const final = finalError(run, reference);
  return { final, uncertainty, belowReference: final < uncertainty, overTime };
}

export function finalError(run: RunResult, reference: RunResult): number {
  return run.slow.reduce((norm, name) => Math.hypot(norm, run.final[name] - reference.final[name]), 0);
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
  return norms;
}
