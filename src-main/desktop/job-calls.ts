import { planExperiment } from '../runs/plan.js';
import type { Scheduler } from '../runs/scheduler.js';
import type { Job } from '../runs/types.js';
import type { Calls, JobName, StoredResult } from './contract.js';
import { describeError, type Emit } from './ipc.js';
import type { ProjectWorkspace } from './workspace.js';

type JobCalls = Pick<Calls, 'startJob' | 'listJobs' | 'cancelJob' | 'cancelAllJobs'>;

/** Hands the window's experiments to the scheduler, and passes results back as they come. */
export function jobCalls(scheduler: Scheduler, workspace: ProjectWorkspace, emit: Emit): JobCalls {
  const active = new Map<string, Job & JobName>();

  function end(job: string, problem?: string): void {
    active.delete(job);
    emit('onJobEnd', { job, problem });
  }

  return {
    startJob(name, experiment, keys) {
      const wanted = new Set(keys);
      const runs = planExperiment(experiment).filter(({ key }) => wanted.has(key));
      const owner = workspace.current;
      /** False once another project has been opened. */
      function keep({ key, result }: StoredResult): boolean {
        if (owner !== workspace.current) return false;
        owner.keep(key, result);
        workspace.changed();
        return true;
      }
      const started = scheduler.submit(runs, {
        onRecord: (record) =>
          keep(record) && emit('onRecord', { key: record.key, result: record.result, error: record.error }),
        onCurve: (curve) => keep(curve) && emit('onRecord', curve),
        onReference: (reference) => keep(reference) && emit('onReference', reference),
      });
      active.set(name.id, { ...name, ...started });
      started.done.then(
        () => end(name.id),
        (error) => end(name.id, describeError(error)),
      );
    },
    listJobs: () => [...active.values()].map(({ id, experimentId }) => ({ id, experimentId })),
    cancelJob: (job) => active.get(job)?.cancel(),
    cancelAllJobs: () => scheduler.cancelAll(),
  };
}
