/** Fetches the results of a project that has just been opened. Nothing is computed. */
import { shallowReactive } from 'vue';
import type { ResultRequest, StoredResult } from '../../src-main/desktop/contract.js';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import type { PlannedRun, ReferenceRecord } from '../../src-main/runs/types.js';
import { isOutline } from '../../src-worker/analysis/outline.js';
import type { Bridge } from '../platform/bridge.js';
import type { RunHistoryStore } from './last-runs.js';
import type { NoticesStore } from './notices.js';
import { planThrough, type PlanningStore } from './plans.js';
import type { ResultsStore } from './results.js';

/** Few enough that copying one message stalls neither process. */
const RESULTS_PER_CALL = 25;
/** An outline is small, so many go in one message. The largest experiment takes 20. */
const OUTLINES_PER_CALL = 250;
/** A larger experiment opens in outline, and its curves follow when they are looked at. */
const MAX_WHOLE_RUNS = 25;

export interface StoredResultsStore {
  /** The ids of the experiments whose results are on their way. */
  loading: Set<string>;
  /** Completes those of the runs, and their references, that are known only in outline. */
  loadCurves(runs: PlannedRun[]): Promise<void>;
  /** `isWanted` turns false when yet another project is opened. */
  loadResults(experiments: ProjectExperiment[], isWanted: () => boolean): Promise<void>;
}

export function createStoredResults(needs: {
  bridge: Bridge;
  notices: NoticesStore;
  runHistory: RunHistoryStore;
  planning: PlanningStore;
  results: ResultsStore;
}): StoredResultsStore {
  const { bridge } = needs;
  const { notifyIfRefused } = needs.notices;
  const { rememberRun } = needs.runHistory;
  const { currentPlan, plans } = needs.planning;
  const { keepRecord, keepReference, publishResults, recordOf, referenceOf } = needs.results;

  const loading = shallowReactive(new Set<string>());

  async function fetchAll(wanted: ResultRequest[], inOutline: boolean): Promise<StoredResult[]> {
    const found: StoredResult[] = [];
    const count = inOutline ? OUTLINES_PER_CALL : RESULTS_PER_CALL;
    for (let start = 0; start < wanted.length; start += count) {
      const reply = await bridge.storedResults(wanted.slice(start, start + count), inOutline);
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
      runs.flatMap(({ key, referenceKey, curveKey }) => [
        { key, referenceKey },
        ...(curveKey ? [{ key: curveKey }] : []),
      ]),
    ];
    const [references, records] = await Promise.all(requests.map((wanted) => fetchAll(wanted, inOutline)));
    if (!isWanted()) return;
    (references as ReferenceRecord[]).forEach(keepReference);
    records.forEach(keepRecord);
    publishResults();
  }

  async function loadCurves(runs: PlannedRun[]): Promise<void> {
    const lacking = runs.filter((run) => isOutline(recordOf(run)?.result) || isOutline(referenceOf(run)));
    if (lacking.length > 0) await loadRuns(lacking, false);
  }

  async function loadExperiment({ id, lastRun }: ProjectExperiment, isWanted: () => boolean): Promise<void> {
    const [plan, earlier] = await Promise.all([currentPlan(id), lastRun && planThrough(bridge, lastRun)]);
    if (!isWanted()) return;
    const earlierRuns = earlier?.ok ? earlier.value : [];
    if (lastRun && earlier?.ok) {
      rememberRun(id, lastRun, earlierRuns);
      if (!plan.experiment) plans.set(id, { ...plan, experiment: lastRun, runs: earlierRuns });
    }
    const runs = [...plan.runs, ...earlierRuns];
    // A study's claims are judged from its curves.
    await loadRuns(runs, runs.length > MAX_WHOLE_RUNS && !plan.experiment?.study, isWanted);
    if (!isWanted()) return;
    if (!lastRun && plan.experiment && plan.runs.some(recordOf)) rememberRun(id, plan.experiment, plan.runs);
    loading.delete(id);
  }

  async function loadResults(experiments: ProjectExperiment[], isWanted: () => boolean): Promise<void> {
    for (const { id, lastRun } of experiments) {
      loading.add(id);
      // At once, so that a save made while the results load does not drop it.
      if (lastRun) rememberRun(id, lastRun, []);
    }
    for (const experiment of experiments) if (isWanted()) await loadExperiment(experiment, isWanted);
  }

  return { loading, loadCurves, loadResults };
}
