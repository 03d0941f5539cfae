import type { PlannedRun, RunRecord } from '../../src-main/runs/types.js';
import { recordOf, staleRecordOf } from '../runs/results.js';

/** A planned run with the best that is known of it. */
export interface ShownRun {
  run: PlannedRun;
  record?: RunRecord;
  /** The record is of the set-up before an edit. */
  isStale: boolean;
}

export function shownRun(experimentId: string | undefined, run: PlannedRun): ShownRun {
  const record = recordOf(run);
  const earlier = record || !experimentId ? undefined : staleRecordOf(experimentId, run);
  return { run, record: record ?? earlier, isStale: earlier !== undefined };
}
