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
    startJob(job, experiment) {
      const plan = planExperiment(experiment);
      const started = scheduler.submit(plan, {
        onRecord: (record) => emit('onRecord', { job, record }),
        onReference: (reference) => emit('onReference', { job, reference }),
      });
      active.set(job, started);
      started.done.then(
        () => end(job),
        (error) => end(job, describeError(error)),
      );
      return plan;
    },
    cancelJob: (job) => active.get(job)?.cancel(),
    cancelAllJobs: () => scheduler.cancelAll(),
  };
}
