/** Fetches the results of a project that has just been opened. Nothing is computed. */
import { shallowReactive } from 'vue';
import type { ResultRequest, StoredResult } from '../../src-main/desktop/contract.js';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import type { PlannedRun, ReferenceRecord } from '../../src-main/runs/types.js';
import { studio } from '../shell/bridge.js';
import { notifyIfRefused } from '../shell/notify.js';
import { rememberRun } from './last-runs.js';
import { currentPlan, plans } from './plans.js';
import { keepRecord, keepReference, publishResults, recordOf } from './results.js';

/** Few enough that copying one message stalls neither process. */
const RESULTS_PER_CALL = 25;

/** The ids of the experiments whose results are on their way. */
export const loading = shallowReactive(new Set<string>());

async function fetchAll(wanted: ResultRequest[], isWanted: () => boolean): Promise<StoredResult[]> {
  const found: StoredResult[] = [];
  for (let start = 0; start < wanted.length && isWanted(); start += RESULTS_PER_CALL) {
    const reply = await studio.storedResults(wanted.slice(start, start + RESULTS_PER_CALL));
    notifyIfRefused(reply);
    if (reply.ok) found.push(...reply.value);
  }
  return found;
}

async function loadRuns(runs: PlannedRun[], isWanted: () => boolean): Promise<void> {
  const referenceKeys = new Set(runs.flatMap(({ referenceKey }) => referenceKey ?? []));
  const [references, records] = await Promise.all([
    fetchAll(
      [...referenceKeys].map((key) => ({ key })),
      isWanted,
    ),
    fetchAll(
      runs.map(({ key, referenceKey }) => ({ key, referenceKey })),
      isWanted,
    ),
  ]);
  if (!isWanted()) return;
  (references as ReferenceRecord[]).forEach(keepReference);
  records.forEach(keepRecord);
  publishResults();
}

async function loadExperiment({ id, lastRun }: ProjectExperiment, isWanted: () => boolean): Promise<void> {
  const [plan, earlier] = await Promise.all([currentPlan(id), lastRun && studio.planExperiment(lastRun)]);
  if (!isWanted()) return;
  const earlierRuns = earlier?.ok ? earlier.value : [];
  if (lastRun && earlier?.ok) {
    rememberRun(id, lastRun, earlierRuns);
    if (!plan.experiment) plans.set(id, { ...plan, experiment: lastRun, runs: earlierRuns });
  }
  await loadRuns([...plan.runs, ...earlierRuns], isWanted);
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
