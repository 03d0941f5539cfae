/** Starts and ends the computing of experiments. It goes on whichever view is shown. */
import { shallowReactive } from 'vue';
import type { Experiment, PlannedRun } from '../../src-main/runs/types.js';
import { listen, type Bridge } from '../platform/bridge.js';
import type { RunHistoryStore } from './last-runs.js';
import { planThrough, type PlanningStore } from './plans.js';
import type { ResultsStore } from './results.js';
import type { StoredResultsStore } from './stored-results.js';

export type ExperimentState = 'done' | 'running' | 'stale' | 'failed';

export interface RunningStore {
  /** The job at work for each experiment id. */
  jobs: Map<string, string>;
  /** Why an experiment's last job broke off. */
  jobProblems: Map<string, string>;
  rejoinJobs(): Promise<void>;
  /** Computes what the experiment lacks, and nothing else. */
  runExperiment(id: string): Promise<void>;
  cancelExperiment(id: string): void;
  /** Computes a set-up that is no experiment of the project. */
  runAside(experiment: Experiment): { runs: Promise<PlannedRun[]>; cancel(): void };
  /** Follows from the plan and the results, and is stored nowhere. */
  experimentState(id: string): ExperimentState;
}

export function createRunning(needs: {
  bridge: Bridge;
  runHistory: RunHistoryStore;
  planning: PlanningStore;
  results: ResultsStore;
  storedResults: StoredResultsStore;
}): RunningStore {
  const { bridge } = needs;
  const { lastRuns, rememberRun } = needs.runHistory;
  const { currentPlan, plans } = needs.planning;
  const { isMissing, keepRecord, keepReference, pruneResults, publishResults, recordOf } = needs.results;
  const { loading } = needs.storedResults;

  const jobs = shallowReactive(new Map<string, string>());
  const jobProblems = shallowReactive(new Map<string, string>());
  const jobPlans = new Map<string, { experiment: Experiment; runs: PlannedRun[] }>();

  async function rejoinJobs(): Promise<void> {
    const reply = await bridge.listJobs();
    for (const { id, experimentId } of reply.ok ? reply.value : []) jobs.set(experimentId, id);
  }

  function endJob(job: string, problem?: string): void {
    publishResults();
    const plan = jobPlans.get(job);
    jobPlans.delete(job);
    for (const [id, running] of jobs) {
      if (running !== job) continue;
      jobs.delete(id);
      if (problem) jobProblems.set(id, problem);
      // After a cancel, the earlier set-up's results still fill the gaps.
      if (plan && !plan.runs.some(isMissing)) rememberRun(id, plan.experiment, plan.runs);
    }
  }

  async function runExperiment(id: string): Promise<void> {
    const job = crypto.randomUUID();
    const earlier = jobs.get(id);
    jobs.set(id, job);
    jobProblems.delete(id);
    const { experiment, runs, problem } = await currentPlan(id);
    if (experiment && !problem) {
      if (!lastRuns.has(id)) rememberRun(id, experiment, runs);
      jobPlans.set(job, { experiment, runs });
      const planned = [...plans.values(), ...lastRuns.values(), ...jobPlans.values()];
      void bridge.forgetResults(pruneResults(planned.flatMap((plan) => plan.runs)));
      const keys = runs.filter(isMissing).map(({ key }) => key);
      const reply = await bridge.startJob({ id: job, experimentId: id }, experiment, keys);
      if (!reply.ok) endJob(job, reply.message);
    } else {
      endJob(job);
    }
    // Only now, so that the runs which both jobs want go on.
    if (earlier) void bridge.cancelJob(earlier);
  }

  function runAside(experiment: Experiment): ReturnType<RunningStore['runAside']> {
    const id = crypto.randomUUID();
    const runs = planThrough(bridge, experiment).then(async (reply) => {
      if (!reply.ok) return [];
      await bridge.startJob(
        { id, experimentId: id },
        experiment,
        reply.value.filter(isMissing).map(({ key }) => key),
      );
      return reply.value;
    });
    return { runs, cancel: () => void runs.then(() => bridge.cancelJob(id)) };
  }

  function cancelExperiment(id: string): void {
    const job = jobs.get(id);
    if (job) void bridge.cancelJob(job);
  }

  function experimentState(id: string): ExperimentState {
    if (jobs.has(id) || loading.has(id)) return 'running';
    const plan = plans.get(id);
    if (!plan || plan.problem || plan.runs.some(isMissing)) return 'stale';
    return plan.runs.some((run) => recordOf(run)?.result.status === 'failed') ? 'failed' : 'done';
  }

  listen(bridge, 'onRecord', keepRecord);
  listen(bridge, 'onReference', keepReference);
  listen(bridge, 'onJobEnd', ({ job, problem }) => endJob(job, problem));

  return { jobs, jobProblems, rejoinJobs, runExperiment, cancelExperiment, runAside, experimentState };
}
