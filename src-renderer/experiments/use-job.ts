import { computed, onScopeDispose, shallowRef, type ComputedRef, type Ref } from 'vue';
import type { Experiment, PlannedRun, RunRecord } from '../../src-main/runs/types.js';
import type { ReferenceResult } from '../../src-worker/run/types.js';
import { listen, studio } from '../shell/bridge.js';

/** An experiment as it was submitted, and what has come of it so far. */
export interface JobState {
  experiment: Experiment;
  plan: PlannedRun[];
  /** By index in the plan. */
  records: ReadonlyMap<number, RunRecord>;
  reference?: ReferenceResult;
  isRunning: boolean;
}

interface JobControl {
  job: ComputedRef<JobState | undefined>;
  /** Why the last experiment was refused, or broke off. */
  problem: Ref<string | undefined>;
  start(experiment: Experiment): Promise<void>;
  cancel(): void;
}

/** Runs one experiment at a time. A refused experiment leaves the earlier results in place. */
export function useJob(): JobControl {
  const jobs = shallowRef(new Map<string, JobState>());
  const shown = shallowRef('');
  const problem = shallowRef<string>();

  function update(id: string, change: (job: JobState) => Partial<JobState>): void {
    const job = jobs.value.get(id);
    if (job) jobs.value = new Map(jobs.value).set(id, { ...job, ...change(job) });
  }

  function drop(id: string): void {
    if (jobs.value.get(id)?.isRunning) void studio.cancelJob(id);
    jobs.value.delete(id);
  }

  async function start(experiment: Experiment): Promise<void> {
    const id = crypto.randomUUID();
    // Stored results can arrive before the reply does.
    jobs.value.set(id, { experiment, plan: [], records: new Map(), isRunning: true });
    problem.value = undefined;
    const reply = await studio.startJob(id, experiment);
    if (!reply.ok) {
      problem.value = reply.message;
      return drop(id);
    }
    update(id, () => ({ plan: reply.value }));
    drop(shown.value);
    shown.value = id;
  }

  listen('onRecord', ({ job, record }) =>
    update(job, ({ records }) => ({ records: new Map(records).set(record.index, record) })),
  );
  listen('onReference', ({ job, reference }) => update(job, () => ({ reference: reference.result })));
  listen('onJobEnd', (end) => {
    if (end.problem && jobs.value.has(end.job)) problem.value = end.problem;
    update(end.job, () => ({ isRunning: false }));
  });
  onScopeDispose(() => drop(shown.value));

  const job = computed(() => jobs.value.get(shown.value));
  return { job, problem, start, cancel: () => void studio.cancelJob(shown.value) };
}
