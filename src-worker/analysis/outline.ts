/** A result without its curves: enough for tables and verdicts, at a hundredth of the size. */
import type { RunResult } from '../base/types.js';
import type { MeasuredError } from '../run/errors.js';

const NONE = new Float64Array(0);

export function outlineOf(result: RunResult): RunResult {
  const cost = { times: NONE, seconds: NONE, microSolves: NONE, evaluations: NONE };
  return {
    ...result,
    ...(result.levels && {
      levels: result.levels.map((level) => ({ ...level, times: [], steps: [], sizes: [] })),
    }),
    // One time that is no number stands for the curves. A run of a scan has none to leave out.
    series: { times: result.series.columns.length > 0 ? Float64Array.of(NaN) : NONE, columns: [], cost },
    ...('uncertaintyOverTime' in result && { uncertaintyOverTime: NONE }),
  };
}

export function errorOutlineOf(error: MeasuredError): MeasuredError {
  return { ...error, overTime: NONE, maxErrorOverTime: NONE };
}

export const isOutline = (result?: RunResult): boolean => Number.isNaN(result?.series.times[0]);
