import { planExperiment } from '../runs/plan.js';
import type { Scheduler } from '../runs/scheduler.js';
import type { Job } from '../runs/types.js';
import type { Calls } from './contract.js';
import { describeError, type Emit } from './ipc.js';

type JobCalls = Pick<Calls, 'startJob' | 'cancelJob' | 'cancelAllJobs'>;

/** Hands the window's experiments to the scheduler, and passes results back as they come. */
export function jobCalls(scheduler: Scheduler, emit: Emit): JobCalls {
  const active = new Map<string, Job>();

  function end(job: string, problem?: string): void {
    active.delete(job);
    emit('onJobEnd', { job, problem });
  }

  return {
    startJob(job, experiment, keys) {
      const wanted = new Set(keys);
      const runs = planExperiment(experiment).filter(({ key }) => wanted.has(key));
      const started = scheduler.submit(runs, {
        onRecord: (record) => emit('onRecord', record),
        onReference: (reference) => emit('onReference', reference),
      });
      active.set(job, started);
      started.done.then(
        () => end(job),
        (error) => end(job, describeError(error)),
      );
    },
    cancelJob: (job) => active.get(job)?.cancel(),
    cancelAllJobs: () => scheduler.cancelAll(),
  };
}
