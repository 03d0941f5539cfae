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
    series: { times: result.series.times.slice(0, 1), columns: [], cost },
    ...('uncertaintyOverTime' in result && { uncertaintyOverTime: NONE }),
  };
}

export function errorOutlineOf(error: MeasuredError): MeasuredError {
  return { ...error, overTime: NONE, maxErrorOverTime: NONE };
}

export const isOutline = (result?: RunResult): boolean =>
  result?.series.columns.length === 0 && result.series.times.length > 0;
