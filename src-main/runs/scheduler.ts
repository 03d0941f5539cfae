import type { ModelCheck } from '../../src-worker/check/types.js';
import { InputError } from '../../src-worker/input-error.js';
import type { Problem } from '../../src-worker/run/types.js';
import { runJob } from './job.js';
import { createMemoryStore, type ResultStore } from './result-store.js';
import { TaskQueue } from './task-queue.js';
import { ThreadPool } from './thread-pool.js';
import type { Job, JobListener, PlannedRun, SchedulerStatus } from './types.js';

export interface SchedulerOptions {
  /** The path or file URL of the built worker.js. */
  workerFile: string;
  /** By default, one for each core. */
  threads?: number;
  /** By default, in memory. */
  store?: ResultStore;
  /** Called a few times a second while there is work, and once when it ends. */
  onStatus?: (status: SchedulerStatus) => void;
}

/** Spreads runs over a pool of threads, and computes equal runs once. */
export class Scheduler {
  private readonly pool: ThreadPool;
  /** Answers the user at once, however full the pool is. */
  private readonly sidePool: ThreadPool;
  private cancelCheck?: () => void;
  private readonly queue: TaskQueue;
  private readonly jobs = new Set<Job>();

  constructor({ workerFile, threads, store = createMemoryStore(), onStatus }: SchedulerOptions) {
    this.pool = new ThreadPool(workerFile, threads);
    this.sidePool = new ThreadPool(workerFile, 2);
    this.queue = new TaskQueue(this.pool, store, onStatus);
  }

  get status(): SchedulerStatus {
    return this.queue.status;
  }

  /** Starts the runs that `planExperiment` gave, or any subset of them. */
  submit(runs: PlannedRun[], listener: JobListener = {}): Job {
    const job = runJob(runs, this.queue, listener);
    const forget = (): boolean => this.jobs.delete(job);
    this.jobs.add(job);
    job.done.then(forget, forget);
    return job;
  }

  /** Examines a model along its trajectory. A newer check ends an older one, which then rejects. */
  async check(problem: Problem): Promise<ModelCheck> {
    this.cancelCheck?.();
    const { reply, cancel } = this.sidePool.send<ModelCheck>({ kind: 'check', problem });
    this.cancelCheck = cancel;
    const answer = await reply;
    if (this.cancelCheck !== cancel || !answer) throw new InputError('A newer check has replaced this one.');
    this.cancelCheck = undefined;
    if ('failure' in answer) throw new InputError(answer.failure.cause);
    return answer.result;
  }

  cancelAll(): void {
    for (const job of this.jobs) job.cancel();
  }

  /** Cancels all work and ends the threads. */
  async close(): Promise<void> {
    this.cancelAll();
    await Promise.all([this.pool.close(), this.sidePool.close()]);
  }
}
