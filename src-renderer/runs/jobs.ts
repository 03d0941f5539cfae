/** Starts and ends the computing of experiments. It goes on whichever view is shown. */
import { shallowReactive } from 'vue';
import { listen, studio } from '../shell/bridge.js';
import { lastRuns, rememberRun } from './last-runs.js';
import { currentPlan, plans } from './plans.js';
import { isMissing, keepRecord, keepReference, pruneResults, publishResults } from './results.js';

/** The job at work for each experiment id. */
export const jobs = shallowReactive(new Map<string, string>());
/** Why an experiment's last job broke off. */
export const jobProblems = shallowReactive(new Map<string, string>());

function endJob(job: string, problem?: string): void {
  publishResults();
  for (const [id, running] of jobs) {
    if (running !== job) continue;
    jobs.delete(id);
    if (problem) jobProblems.set(id, problem);
    const plan = plans.get(id);
    if (plan?.experiment && !plan.runs.some(isMissing)) rememberRun(id, plan.experiment, plan.runs);
  }
}

/** Computes what the experiment lacks, and nothing else. */
export async function runExperiment(id: string): Promise<void> {
  const job = crypto.randomUUID();
  const earlier = jobs.get(id);
  jobs.set(id, job);
  jobProblems.delete(id);
  const { experiment, runs, problem } = await currentPlan(id);
  if (experiment && !problem) {
    if (!lastRuns.has(id)) rememberRun(id, experiment, runs);
    pruneResults([...plans.values(), ...lastRuns.values()].flatMap((plan) => plan.runs));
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
