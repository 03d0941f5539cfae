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
  private readonly queue: TaskQueue;
  private readonly jobs = new Set<Job>();

  constructor({ workerFile, threads, store = createMemoryStore(), onStatus }: SchedulerOptions) {
    this.pool = new ThreadPool(workerFile, threads);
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

  cancelAll(): void {
    for (const job of this.jobs) job.cancel();
  }

  /** Cancels all work and ends the threads. */
  async close(): Promise<void> {
    this.cancelAll();
    await this.pool.close();
  }
}
