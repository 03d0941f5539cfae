import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { RunResult } from '../../src-worker/run/types.js';
import type { Task, TaskMessage, TaskReply } from '../../src-worker/worker.js';
import { emptyResult } from './empty-result.js';

/** How long a cancelled task has to stop by itself, before its thread is ended. */
const CANCEL_GRACE_MS = 100;
const IDLE_THREAD_LIFE_MS = 300_000;

export interface RunningTask {
  /** Never rejects: whatever befalls the thread becomes a failed or cancelled result. */
  result: Promise<RunResult>;
  share(): number;
  cancel(): void;
}

/** Runs tasks on piscina's threads, which start on demand and are replaced when they die. */
export class ThreadPool {
  private readonly piscina: Piscina<TaskMessage, TaskReply>;

  constructor(
    private readonly workerFile: string,
    // More threads than cores would spoil the timings.
    readonly threads = availableParallelism(),
  ) {
    this.piscina = new Piscina({ minThreads: 0, maxThreads: threads, idleTimeout: IDLE_THREAD_LIFE_MS });
    // A thread that dies between tasks harms no run, but an unheard error event would end the process.
    this.piscina.on('error', (error: Error) => process.emitWarning(error));
  }

  start(task: Task): RunningTask {
    const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const share = new Float32Array(new SharedArrayBuffer(Float32Array.BYTES_PER_ELEMENT));
    const abort = new AbortController();
    let grace: NodeJS.Timeout | undefined;

    // Naming the file per task makes a file that cannot load fail the task, which would otherwise wait forever.
    const result = this.piscina
      .run({ task, cancelled, share }, { filename: this.workerFile, signal: abort.signal })
      .then(
        (reply) => ('result' in reply ? reply.result : emptyResult(task, reply.failure)),
        (error: unknown) => (cancelled[0] === 1 ? emptyResult(task) : lostThreadResult(task, error)),
      )
      .finally(() => clearTimeout(grace));

    return {
      result,
      share: () => share[0],
      cancel: () => {
        Atomics.store(cancelled, 0, 1);
        grace ??= setTimeout(() => abort.abort(), CANCEL_GRACE_MS);
      },
    };
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}

function lostThreadResult(task: Task, error: unknown): RunResult {
  return emptyResult(task, {
    kind: 'internal',
    cause: `The thread of this run stopped (${error instanceof Error ? error.message : String(error)}).`,
    remedy: 'Run it again; if memory is short, use fewer samples or fewer threads.',
  });
}
