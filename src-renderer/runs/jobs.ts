/** Starts and ends the computing of experiments. It goes on whichever view is shown. */
import { shallowReactive } from 'vue';
import type { Experiment, PlannedRun } from '../../src-main/runs/types.js';
import { listen, studio } from '../shell/bridge.js';
import { lastRuns, rememberRun } from './last-runs.js';
import { currentPlan, plans } from './plans.js';
import { isMissing, keepRecord, keepReference, pruneResults, publishResults } from './results.js';

/** The job at work for each experiment id. */
export const jobs = shallowReactive(new Map<string, string>());
/** Why an experiment's last job broke off. */
export const jobProblems = shallowReactive(new Map<string, string>());
const jobPlans = new Map<string, { experiment: Experiment; runs: PlannedRun[] }>();

/** A job's name ends in its experiment's id, so that a page which replaces a crashed one can tell whose it is. */
const nameJob = (id: string): string => `${crypto.randomUUID()} ${id}`;

export async function rejoinJobs(): Promise<void> {
  const reply = await studio.listJobs();
  for (const job of reply.ok ? reply.value : []) jobs.set(job.slice(job.indexOf(' ') + 1), job);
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

/** Computes what the experiment lacks, and nothing else. */
export async function runExperiment(id: string): Promise<void> {
  const job = nameJob(id);
  const earlier = jobs.get(id);
  jobs.set(id, job);
  jobProblems.delete(id);
  const { experiment, runs, problem } = await currentPlan(id);
  if (experiment && !problem) {
    if (!lastRuns.has(id)) rememberRun(id, experiment, runs);
    jobPlans.set(job, { experiment, runs });
    const planned = [...plans.values(), ...lastRuns.values(), ...jobPlans.values()];
    void studio.forgetResults(pruneResults(planned.flatMap((plan) => plan.runs)));
    const keys = runs.filter(isMissing).map(({ key }) => key);
    const reply = await studio.startJob(job, experiment, keys);
    if (!reply.ok) endJob(job, reply.message);
  } else {
    endJob(job);
  }
  // Only now, so that the runs which both jobs want go on.
  if (earlier) void studio.cancelJob(earlier);
}

export function cancelExperiment(id: string): void {
  const job = jobs.get(id);
  if (job) void studio.cancelJob(job);
}

export function useJobEvents(): void {
  listen('onRecord', keepRecord);
  listen('onReference', keepReference);
  listen('onJobEnd', ({ job, problem }) => endJob(job, problem));
}
