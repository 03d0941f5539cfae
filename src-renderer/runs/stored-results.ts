/** Fetches the results of a project that has just been opened. Nothing is computed. */
import { shallowReactive, watch } from 'vue';
import type { ResultRequest, StoredResult } from '../../src-main/desktop/contract.js';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import type { PlannedRun, ReferenceRecord } from '../../src-main/runs/types.js';
import { isOutline } from '../../src-worker/analysis/outline.js';
import { studio } from '../shell/bridge.js';
import { notifyIfRefused } from '../shell/notify.js';
import { rememberRun } from './last-runs.js';
import { currentPlan, plans } from './plans.js';
import { keepRecord, keepReference, publishResults, recordOf, referenceOf } from './results.js';

/** Few enough that copying one message stalls neither process. */
const RESULTS_PER_CALL = 25;
const OUTLINES_PER_CALL = 250;
/** A larger experiment opens in outline, and its curves follow when they are looked at. */
const MOST_WHOLE_RUNS = 25;

/** The ids of the experiments whose results are on their way. */
export const loading = shallowReactive(new Set<string>());

async function fetchAll(wanted: ResultRequest[], inOutline: boolean): Promise<StoredResult[]> {
  const found: StoredResult[] = [];
  const count = inOutline ? OUTLINES_PER_CALL : RESULTS_PER_CALL;
  for (let start = 0; start < wanted.length; start += count) {
    const reply = await studio.storedResults(wanted.slice(start, start + count), inOutline);
    notifyIfRefused(reply);
    if (reply.ok) found.push(...reply.value);
  }
  return found;
}

async function loadRuns(
  runs: PlannedRun[],
  inOutline: boolean,
  isWanted = (): boolean => true,
): Promise<void> {
  const referenceKeys = [...new Set(runs.flatMap(({ referenceKey }) => referenceKey ?? []))];
  const requests = [
    referenceKeys.map((key) => ({ key })),
    runs.map(({ key, referenceKey }) => ({ key, referenceKey })),
  ];
  const [references, records] = await Promise.all(requests.map((wanted) => fetchAll(wanted, inOutline)));
  if (!isWanted()) return;
  (references as ReferenceRecord[]).forEach(keepReference);
  records.forEach(keepRecord);
  publishResults();
}

/** Completes those of the runs, and their references, that are known only in outline. */
export async function loadCurves(runs: PlannedRun[]): Promise<void> {
  const lacking = runs.filter((run) => isOutline(recordOf(run)?.result) || isOutline(referenceOf(run)));
  if (lacking.length > 0) await loadRuns(lacking, false);
}

export function useCurves(runs: () => PlannedRun[]): void {
  watch(runs, loadCurves, { immediate: true });
}

async function loadExperiment({ id, lastRun }: ProjectExperiment, isWanted: () => boolean): Promise<void> {
  const [plan, earlier] = await Promise.all([currentPlan(id), lastRun && studio.planExperiment(lastRun)]);
  if (!isWanted()) return;
  const earlierRuns = earlier?.ok ? earlier.value : [];
  if (lastRun && earlier?.ok) {
    rememberRun(id, lastRun, earlierRuns);
    if (!plan.experiment) plans.set(id, { ...plan, experiment: lastRun, runs: earlierRuns });
  }
  const runs = [...plan.runs, ...earlierRuns];
  // A study's claims are judged from its curves.
  await loadRuns(runs, runs.length > MOST_WHOLE_RUNS && !plan.experiment?.study, isWanted);
  if (!isWanted()) return;
  if (!lastRun && plan.experiment && plan.runs.some(recordOf)) rememberRun(id, plan.experiment, plan.runs);
  loading.delete(id);
}

/** `isWanted` turns false when yet another project is opened. */
export async function loadResults(experiments: ProjectExperiment[], isWanted: () => boolean): Promise<void> {
  for (const { id, lastRun } of experiments) {
    loading.add(id);
    // At once, so that a save made while the results load does not drop it.
    if (lastRun) rememberRun(id, lastRun, []);
  }
  for (const experiment of experiments) if (isWanted()) await loadExperiment(experiment, isWanted);
}
