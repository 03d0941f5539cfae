/** Every result that the window knows, by key. Experiments that share a run share its result. */
import { shallowRef, triggerRef } from 'vue';
import type { StoredResult } from '../../src-main/desktop/contract.js';
import type { PlannedRun, ReferenceRecord, RunRecord } from '../../src-main/runs/types.js';
import { isOutline } from '../../src-worker/analysis/outline.js';
import type { WorkCurveResult } from '../../src-worker/analysis/work-curve.js';
import type { ReferenceResult, RunResult } from '../../src-worker/base/types.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import type { RunHistoryStore } from './last-runs.js';
import type { PlanningStore } from './plans.js';

/** A large sweep redraws the window this often, and not once for each run. */
const BATCH_MS = 150;
/** Results of earlier set-ups that are kept, so that taking an edit back brings them back. */
const MAX_SPARE = 200;

/** A planned run with the best that is known of it. */
export interface ShownRun {
  run: PlannedRun;
  record?: RunRecord;
  /** The record is of the set-up before an edit. */
  isStale: boolean;
}

const addsNothing = (result: RunResult): boolean => result.status === 'cancelled' || isOutline(result);

export interface ResultsStore {
  publishResults(): void;
  keepRecord({ key, result, error }: StoredResult): void;
  keepReference({ key, result }: ReferenceRecord): void;
  recordOf(run: PlannedRun): RunRecord | undefined;
  shownRun(experimentId: string | undefined, run: PlannedRun): ShownRun;
  referenceOf({ referenceKey }: PlannedRun): ReferenceResult | undefined;
  /** Whether Run has anything to do for this run: its result, or the error or curve that it is owed. */
  isMissing(run: PlannedRun): boolean;
  /** Forgets the oldest of the results that no plan uses, and returns their keys. */
  pruneResults(planned: PlannedRun[]): string[];
  clearResults(): void;
}

export function createResults(needs: { runHistory: RunHistoryStore; planning: PlanningStore }): ResultsStore {
  const { plans } = needs.planning;
  const { earlierRun } = needs.runHistory;

  const known = shallowRef({
    runs: new Map<string, Pick<RunRecord, 'result' | 'error'>>(),
    references: new Map<string, ReferenceResult>(),
  });
  let batch: ReturnType<typeof setTimeout> | undefined;

  function publishResults(): void {
    clearTimeout(batch);
    batch = undefined;
    triggerRef(known);
  }

  function keepRecord({ key, result, error }: StoredResult): void {
    const { runs } = known.value;
    if (addsNothing(result) && runs.has(key)) return;
    const earlier = runs.get(key);
    const isSameResult = earlier?.result.engine === result.engine;
    runs.set(key, { result, error: error ?? (isSameResult ? earlier.error : undefined) });
    batch ??= setTimeout(publishResults, BATCH_MS);
  }

  function keepReference({ key, result }: ReferenceRecord): void {
    const { references } = known.value;
    if (addsNothing(result) && references.has(key)) return;
    references.set(key, result);
    batch ??= setTimeout(publishResults, BATCH_MS);
  }

  function curveResultOf({ curveKey }: PlannedRun): WorkCurveResult | undefined {
    return curveKey === undefined ? undefined : known.value.runs.get(curveKey)?.result;
  }

  function recordOf(run: PlannedRun): RunRecord | undefined {
    const found = known.value.runs.get(run.key);
    return (
      found && {
        ...run,
        result: found.result,
        error: run.referenceKey ? found.error : undefined,
        ...(run.curveKey && { curve: curveResultOf(run)?.curve }),
      }
    );
  }

  /** The result that an earlier set-up gave at the same scheme choice and sweep point. */
  function staleRecordOf(experimentId: string, run: PlannedRun): RunRecord | undefined {
    const earlier = earlierRun(experimentId, run);
    const record = earlier && recordOf(earlier);
    // The scheme may have moved in the list since, and its place there gives its look.
    return record && record.result.status !== 'cancelled' ? { ...record, choice: run.choice } : undefined;
  }

  function shownRun(experimentId: string | undefined, run: PlannedRun): ShownRun {
    const record = recordOf(run);
    const earlier = record || !experimentId ? undefined : staleRecordOf(experimentId, run);
    // A set-up that cannot run keeps the plan of the last one that could.
    const isOutdated = experimentId !== undefined && plans.get(experimentId)?.problem !== undefined;
    return { run, record: record ?? earlier, isStale: record ? isOutdated : earlier !== undefined };
  }

  function referenceOf({ referenceKey }: PlannedRun): ReferenceResult | undefined {
    return referenceKey === undefined ? undefined : known.value.references.get(referenceKey);
  }

  function isMissing(run: PlannedRun): boolean {
    const found = known.value.runs.get(run.key);
    if (!found || found.result.status === 'cancelled' || found.result.engine !== ENGINE_VERSION) return true;
    if ((referenceOf(run)?.engine ?? ENGINE_VERSION) !== ENGINE_VERSION) return true;
    const traced = curveResultOf(run);
    if (run.curveKey && found.error && (!traced?.curve || traced.engine !== ENGINE_VERSION)) return true;
    if (!run.referenceKey || found.error || found.result.status === 'failed') return false;
    return referenceOf(run)?.status !== 'failed';
  }

  function pruneResults(planned: PlannedRun[]): string[] {
    const used = new Set(planned.flatMap(({ key, referenceKey, curveKey }) => [key, referenceKey, curveKey]));
    return Object.values(known.value).flatMap((store) => {
      const oldest = [...store.keys()].filter((key) => !used.has(key)).slice(0, -MAX_SPARE);
      for (const key of oldest) store.delete(key);
      return oldest;
    });
  }

  function clearResults(): void {
    for (const store of Object.values(known.value)) store.clear();
    publishResults();
  }

  return {
    publishResults,
    keepRecord,
    keepReference,
    recordOf,
    shownRun,
    referenceOf,
    isMissing,
    pruneResults,
    clearResults,
  };
}
