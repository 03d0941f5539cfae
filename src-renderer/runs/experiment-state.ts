import { jobs } from './jobs.js';
import { plans } from './plans.js';
import { isMissing, recordOf } from './results.js';
import { loading } from './stored-results.js';

export type ExperimentState = 'done' | 'running' | 'stale' | 'failed';

/** Follows from the plan and the results, and is stored nowhere. */
export function experimentState(id: string): ExperimentState {
  if (jobs.has(id) || loading.has(id)) return 'running';
  const plan = plans.get(id);
  if (!plan || plan.problem || plan.runs.some(isMissing)) return 'stale';
  return plan.runs.some((run) => recordOf(run)?.result.status === 'failed') ? 'failed' : 'done';
}
