/** Every result that the window knows, by key. Experiments that share a run share its result. */
import { shallowRef, triggerRef } from 'vue';
import type { StoredResult } from '../../src-main/desktop/contract.js';
import type { PlannedRun, ReferenceRecord, RunRecord } from '../../src-main/runs/types.js';
import { isOutline } from '../../src-worker/analysis/outline.js';
import type { ReferenceResult, RunResult } from '../../src-worker/run/types.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import { earlierRun } from './last-runs.js';

/** A large sweep redraws the window this often, and not once for each run. */
const BATCH_MS = 150;
/** Results of earlier set-ups that are kept, so that taking an edit back brings them back. */
const MOST_SPARE = 200;

const known = shallowRef({
  runs: new Map<string, Pick<RunRecord, 'result' | 'error'>>(),
  references: new Map<string, ReferenceResult>(),
});
let batch: ReturnType<typeof setTimeout> | undefined;

export function publishResults(): void {
  clearTimeout(batch);
  batch = undefined;
  triggerRef(known);
}

const addsNothing = (result: RunResult): boolean => result.status === 'cancelled' || isOutline(result);

export function keepRecord({ key, result, error }: StoredResult): void {
  const { runs } = known.value;
  if (addsNothing(result) && runs.has(key)) return;
  const earlier = runs.get(key);
  const isSameResult = earlier?.result.engine === result.engine;
  runs.set(key, { result, error: error ?? (isSameResult ? earlier.error : undefined) });
  batch ??= setTimeout(publishResults, BATCH_MS);
}

export function keepReference({ key, result }: ReferenceRecord): void {
  const { references } = known.value;
  if (addsNothing(result) && references.has(key)) return;
  references.set(key, result);
  batch ??= setTimeout(publishResults, BATCH_MS);
}

export function recordOf(run: PlannedRun): RunRecord | undefined {
  const found = known.value.runs.get(run.key);
  return found && { ...run, result: found.result, error: run.referenceKey ? found.error : undefined };
}

/** The result that an earlier set-up gave at the same scheme choice and sweep point. */
export function staleRecordOf(experimentId: string, run: PlannedRun): RunRecord | undefined {
  const earlier = earlierRun(experimentId, run);
  const record = earlier && recordOf(earlier);
  return record?.result.status === 'cancelled' ? undefined : record;
}

export function referenceOf({ referenceKey }: PlannedRun): ReferenceResult | undefined {
  return referenceKey === undefined ? undefined : known.value.references.get(referenceKey);
}

/** Whether Run has anything to do for this run: its result, or the error that it is owed. */
export function isMissing(run: PlannedRun): boolean {
  const found = known.value.runs.get(run.key);
  if (!found || found.result.status === 'cancelled' || found.result.engine !== ENGINE_VERSION) return true;
  if ((referenceOf(run)?.engine ?? ENGINE_VERSION) !== ENGINE_VERSION) return true;
  if (!run.referenceKey || found.error || found.result.status === 'failed') return false;
  return referenceOf(run)?.status !== 'failed';
}

/** Forgets the oldest of the results that no plan uses, and returns their keys. */
export function pruneResults(planned: PlannedRun[]): string[] {
  const used = new Set(planned.flatMap(({ key, referenceKey }) => [key, referenceKey]));
  return Object.values(known.value).flatMap((store) => {
    const oldest = [...store.keys()].filter((key) => !used.has(key)).slice(0, -MOST_SPARE);
    for (const key of oldest) store.delete(key);
    return oldest;
  });
}

export function clearResults(): void {
  for (const store of Object.values(known.value)) store.clear();
  publishResults();
}
