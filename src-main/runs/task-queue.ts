import type { RunResult } from '../../src-worker/base/types.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import type { Task } from '../../src-worker/worker.js';
import { emptyResult, isEmptyResult } from './empty-result.js';
import { PaceGauge } from './pace-gauge.js';
import { describeProgress } from './progress.js';
import type { ResultStore } from './result-store.js';
import type { RunningTasks, ThreadPool } from './thread-pool.js';
import type { SchedulerStatus } from './types.js';

const STATUS_INTERVAL_MS = 100;
/** A batch aims to last this long. It holds at most so many tasks, and this share of those that wait, so that the threads end together. */
const [BATCH_SECONDS, MAX_BATCH, MAX_BATCH_SHARE] = [0.04, 100, 0.01];

/** One caller's interest in a task. */
export interface Claim {
  result: Promise<RunResult>;
  /** Resolves `result` as cancelled at once. The task itself stops when nobody else claims it. */
  release(): void;
}

interface Entry {
  key: string;
  task: Task;
  claimants: Set<(result: RunResult) => void>;
}

/** Gives each key its result: from the store, from an equal task under way, or from a free thread. */
export class TaskQueue {
  private readonly claimed = new Map<string, Entry>();
  private readonly waiting = new Set<Entry>();
  /** Those of them that go first, so that a few runs need not wait for a large sweep. */
  private readonly urgent = new Set<Entry>();
  private readonly running = new Map<Entry[], RunningTasks & { startedAt: number; gauge: PaceGauge }>();
  private finished = 0;
  private finishedSeconds = 0;
  /** What a task has lately taken. */
  private recentSeconds = Infinity;
  private ticker?: NodeJS.Timeout;

  constructor(
    private readonly pool: ThreadPool,
    private readonly store: ResultStore,
    private readonly onStatus?: (status: SchedulerStatus) => void,
  ) {}

  get status(): SchedulerStatus {
    return describeProgress({
      threads: this.pool.threads,
      running: [...this.running].map(([[{ task }], { startedAt, share, gauge }]) => ({
        seconds: secondsSince(startedAt),
        share: share(),
        pace: gauge.pace,
        isReference: task.kind === 'reference',
      })),
      queued: this.waiting.size,
      finished: this.finished,
      finishedSeconds: this.finishedSeconds,
    });
  }

  claim(key: string, task: Task, isBulk = false): Claim {
    const stored = this.store.get(key);
    if (stored?.engine === ENGINE_VERSION) return { result: Promise.resolve(stored), release: () => {} };

    const entry = this.claimed.get(key) ?? this.enqueue(key, task, isBulk);
    let deliver!: (result: RunResult) => void;
    const result = new Promise<RunResult>((resolve) => (deliver = resolve));
    entry.claimants.add(deliver);
    const release = (): void => {
      if (!entry.claimants.delete(deliver)) return;
      deliver(emptyResult(task));
      if (entry.claimants.size === 0) this.abandon(entry);
    };
    return { result, release };
  }

  private enqueue(key: string, task: Task, isBulk: boolean): Entry {
    const entry: Entry = { key, task, claimants: new Set() };
    if (!this.ticker) this.beginBusySpell();
    this.claimed.set(key, entry);
    this.waiting.add(entry);
    if (!isBulk) this.urgent.add(entry);
    this.fillThreads();
    return entry;
  }

  private abandon(entry: Entry): void {
    this.claimed.delete(entry.key);
    this.stopWaiting(entry);
    for (const [batch, { cancel }] of this.running)
      if (batch.includes(entry) && batch.every(({ claimants }) => claimants.size === 0)) cancel();
  }

  private stopWaiting(entry: Entry): void {
    this.waiting.delete(entry);
    this.urgent.delete(entry);
  }

  // piscina gets no more tasks than it has threads, so that their order and their state are known here.
  private fillThreads(): void {
    while (this.running.size < this.pool.threads && this.waiting.size > 0) {
      const size = Math.min(
        BATCH_SECONDS / this.recentSeconds,
        MAX_BATCH,
        MAX_BATCH_SHARE * this.waiting.size,
      );
      const batch: Entry[] = [];
      const [line, most] = this.urgent.size > 0 ? [this.urgent, 1] : [this.waiting, size];
      for (const entry of line) if (batch.push(entry) >= most) break;
      for (const entry of batch) this.stopWaiting(entry);
      const startedAt = performance.now();
      const tasks = this.pool.start(batch.map(({ task }) => task));
      this.running.set(batch, { ...tasks, startedAt, gauge: new PaceGauge() });
      void tasks.results.then((results) => {
        const seconds = (this.recentSeconds = secondsSince(startedAt) / batch.length);
        this.running.delete(batch);
        this.fillThreads();
        batch.forEach((entry, index) => this.finish(entry, results[index], seconds));
        if (this.running.size === 0) this.endBusySpell();
      });
    }
  }

  private finish(entry: Entry, result: RunResult, seconds: number): void {
    // After a cancel, the key may already belong to a new attempt.
    if (this.claimed.get(entry.key) === entry) this.claimed.delete(entry.key);
    if (result.status !== 'cancelled') {
      this.finished++;
      this.finishedSeconds += seconds;
    }
    if (isRepeatable(result)) this.store.set(entry.key, result);
    for (const deliver of entry.claimants) deliver(result);
    entry.claimants.clear();
  }

  private beginBusySpell(): void {
    const report = (): void => {
      for (const { startedAt, share, gauge } of this.running.values())
        gauge.read(secondsSince(startedAt), share());
      this.onStatus?.(this.status);
    };
    this.finished = 0;
    this.finishedSeconds = 0;
    this.recentSeconds = Infinity;
    this.ticker = setInterval(report, STATUS_INTERVAL_MS);
    queueMicrotask(report);
  }

  private endBusySpell(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
    this.onStatus?.(this.status);
  }
}

/** A numerical failure would happen again, and is kept. A cancel or a lost thread need not. */
export function isRepeatable(result: RunResult): boolean {
  return result.status !== 'cancelled' && result.failure?.kind !== 'internal' && !isEmptyResult(result);
}

function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}
