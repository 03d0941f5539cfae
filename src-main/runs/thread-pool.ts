import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { Piscina } from 'piscina';
import type { Diagnostic, RunResult } from '../../src-worker/base/types.js';
import type { Batch, Inquiry, Task, TaskMessage, TaskReply } from '../../src-worker/worker.js';
import { emptyResult } from './empty-result.js';

/** How long a cancelled task has to stop by itself, before its thread is ended. */
const CANCEL_GRACE_MS = 100;
/** A pause for thought should not cost a thread its compiled models. */
const IDLE_THREAD_LIFE_MS = 300_000;
const [LOADING_POLL_MS, MAX_LOADING_MS] = [10, 10_000];

interface Controls {
  share(): number;
  cancel(): void;
}

export interface RunningTasks extends Controls {
  /** Never rejects: whatever befalls the thread becomes a failed or cancelled result. */
  results: Promise<RunResult[]>;
}

/** Runs tasks on piscina's threads, which start on demand and are replaced when they die. */
export class ThreadPool {
  private readonly piscina: Piscina<TaskMessage, TaskReply>;
  private readonly unanswered = new Map<TaskMessage, Controls>();

  constructor(
    private readonly workerFile: string,
    // More threads than cores would spoil the timings.
    readonly threads = availableParallelism(),
  ) {
    this.piscina = new Piscina({
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_THREAD_LIFE_MS,
      // A thread that waits in `Atomics.wait` can miss the order to end, and the process would then never exit.
      atomics: 'disabled',
    });
    // A thread that dies between tasks harms no run, but an unheard error event would end the process.
    this.piscina.on('error', (error: Error) => process.emitWarning(error));
  }

  start(tasks: Task[]): RunningTasks {
    type Reply = TaskReply<RunResult> | undefined;
    const { reply, ...controls } = this.send<RunResult | Reply[]>(
      tasks.length > 1 ? { kind: 'batch', tasks } : tasks[0],
    );
    const results = reply.then((answer) => {
      const replies =
        answer && 'result' in answer && Array.isArray(answer.result)
          ? answer.result
          : tasks.map(() => answer as Reply);
      return replies.map((own, index) =>
        own && 'result' in own ? own.result : emptyResult(tasks[index], own?.failure),
      );
    });
    return { results, ...controls };
  }

  /** The reply never rejects, and is missing if the thread had to be ended for a cancel. */
  send<Result>(task: Task | Inquiry | Batch): Controls & { reply: Promise<TaskReply<Result> | undefined> } {
    const cells = new SharedArrayBuffer(12);
    const [begun, cancelled] = [new Int32Array(cells, 0, 1), new Int32Array(cells, 4, 1)];
    const message = { task, begun, cancelled, share: new Float32Array(cells, 8, 1) };
    const abort = new AbortController();
    let grace: NodeJS.Timeout | undefined;

    // Naming the file per task makes a file that cannot load fail the task, which would otherwise wait forever.
    const reply = this.piscina
      .run(message, { filename: this.workerFile, signal: abort.signal })
      .then(
        (answer) => answer as TaskReply<Result>,
        (error: unknown) => (cancelled[0] === 1 ? undefined : { failure: lostThread(error) }),
      )
      .finally(() => {
        clearTimeout(grace);
        this.unanswered.delete(message);
      });
    const endThread = (): void => {
      if (isLoading(message)) grace = setTimeout(endThread, CANCEL_GRACE_MS);
      else abort.abort();
    };

    const controls: Controls = {
      share: () => message.share[0],
      cancel: () => {
        Atomics.store(cancelled, 0, 1);
        if (this.unanswered.has(message)) grace ??= setTimeout(endThread, CANCEL_GRACE_MS);
      },
    };
    this.unanswered.set(message, controls);
    return { reply, ...controls };
  }

  async close(): Promise<void> {
    for (const { cancel } of this.unanswered.values()) cancel();
    const deadline = performance.now() + MAX_LOADING_MS;
    while ([...this.unanswered.keys()].some(isLoading) && performance.now() < deadline)
      await delay(LOADING_POLL_MS);
    await this.piscina.destroy();
  }
}

/** Ending a thread while it loads an ES module aborts the whole process in Node 20. */
const isLoading = ({ begun }: TaskMessage): boolean => Atomics.load(begun, 0) === 0;

function lostThread(error: unknown): Diagnostic {
  return {
    kind: 'internal',
    cause: `The thread of this run stopped (${error instanceof Error ? error.message : String(error)}).`,
    remedy: 'Run it again; if memory is short, use fewer samples or fewer threads.',
  };
}
