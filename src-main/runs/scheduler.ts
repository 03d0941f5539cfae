import type {
  ErrorMap,
  ManifoldCurves,
  ManifoldView,
  Nullclines,
  PlaneView,
  ModelCheck,
} from '../../src-worker/reduce/types.js';
import type { WrittenReduction } from '../../src-worker/reduce/written/types.js';
import { InputError } from '../../src-worker/base/input-error.js';
import type { Problem, RunResult } from '../../src-worker/base/types.js';
import type { Inquiry, Task } from '../../src-worker/worker.js';
import { runJob } from './job.js';
import { createMemoryStore, type ResultStore } from './result-store.js';
import { TaskQueue } from './task-queue.js';
import { ThreadPool } from './thread-pool.js';
import type { Job, JobListener, PlannedRun, SchedulerStatus } from './types.js';

/** Well below a pixel. */
const PREVIEW_TOLERANCE = 1e-5;
/** Nobody asks for a preview: it starts when a model is shown, so it must not go on for long. */
const PREVIEW_SECONDS = 10;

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
  /** How to cancel the open question of each kind. */
  private readonly asked = new Map<string, () => void>();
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

  /** Examines a model along its trajectory. */
  check(problem: Problem): Promise<ModelCheck> {
    return this.ask({ kind: 'check', problem });
  }

  /** The error of its reduction over one or two parameters. */
  mapErrors(problem: Problem, axes: ErrorMap['axes']): Promise<ErrorMap> {
    return this.ask({ kind: 'map', problem, axes });
  }

  /** Writes a model without its fast variables. */
  reduce(problem: Problem, order: number): Promise<WrittenReduction> {
    return this.ask({ kind: 'reduce', problem, order });
  }

  /** A quick solve, good enough to draw. */
  preview(problem: Problem): Promise<RunResult> {
    const spec = { problem, scheme: 'radau', settings: { tol: PREVIEW_TOLERANCE }, repeat: 0 };
    return this.ask({ kind: 'run', spec }, AbortSignal.timeout(PREVIEW_SECONDS * 1000));
  }

  manifold(problem: Problem, view: ManifoldView): Promise<ManifoldCurves> {
    return this.ask({ kind: 'manifold', problem, view });
  }

  nullclines(problem: Problem, view: PlaneView): Promise<Nullclines | undefined> {
    return this.ask({ kind: 'nullclines', problem, view });
  }

  /** A newer question ends an older one of its kind, which then rejects. */
  private async ask<Answer>(task: Task | Inquiry, deadline?: AbortSignal): Promise<Answer> {
    const { asked } = this;
    asked.get(task.kind)?.();
    const { reply, cancel } = this.sidePool.send<Answer>(task);
    asked.set(task.kind, cancel);
    deadline?.addEventListener('abort', cancel);
    const answer = await reply;
    deadline?.removeEventListener('abort', cancel);
    if (deadline?.aborted) {
      throw new InputError(
        `This model takes more than ${PREVIEW_SECONDS} s to draw. Shorten its time span, or run it with Compare schemes.`,
      );
    }
    if (asked.get(task.kind) !== cancel || !answer)
      throw new InputError('A newer request has replaced this one.');
    asked.delete(task.kind);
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
