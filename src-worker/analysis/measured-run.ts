import type { RunResult, RunSpec } from '../base/types.js';
import type { MeasuredError } from './errors.js';
import type { SweepPoint } from './sweep.js';

/** Where a run stands in its experiment. */
export interface RunPlace {
  /** The index of its scheme in the experiment's `schemes`. */
  choice: number;
  point: SweepPoint;
  /** Such as `HMM₀¹`, with the settings that tell two choices of one scheme apart. */
  label: string;
}

/** What the analyses need of a run that has ended. A `RunRecord` is one. */
export interface MeasuredRun extends RunPlace {
  spec: RunSpec;
  result: RunResult;
  error?: MeasuredError;
}

/** The final error, if the run has one that the reference can resolve. */
export function resolvedError({ error }: Pick<MeasuredRun, 'error'>): number | undefined {
  return error?.final && Number.isFinite(error.final) && !error.belowReference ? error.final : undefined;
}
