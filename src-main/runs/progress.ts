import type { LongWait, SchedulerStatus } from './types.js';

/** Below this share, the time so far says little about a task's length. */
const MIN_TELLING_SHARE = 0.001;
/** Finished tasks that took less than this in all show mostly the start of their threads. */
const MIN_TELLING_SECONDS = 5;
const LONG_WAIT_SECONDS = 3600;
/** A task with no telling progress by then is heading for hours, unless it speeds up. */
const STALLED_SECONDS = 15;

interface TaskProgress {
  seconds: number;
  share: number;
  /** The share done in a second, once that is steady. */
  pace?: number;
  isReference: boolean;
}

export interface Workload {
  threads: number;
  running: TaskProgress[];
  queued: number;
  finished: number;
  /** The time that the finished tasks took, summed. */
  finishedSeconds: number;
}

export function describeProgress(workload: Workload): SchedulerStatus {
  const { threads, running, queued, finished } = workload;
  const counts = { threads, running: running.length, queued, finished };
  if (running.length + queued === 0) return { ...counts, share: 1, secondsLeft: 0 };
  const done = finished + sum(running.map(({ share }) => share));
  return {
    ...counts,
    share: done / (finished + running.length + queued),
    secondsLeft: timeLeft(workload),
    longWait: longWait(workload),
  };
}

function timeLeftOf({ seconds, share, pace }: TaskProgress): number | undefined {
  if (pace) return (1 - share) / pace;
  return share >= MIN_TELLING_SHARE ? seconds / share - seconds : undefined;
}

const lengthOf = (task: TaskProgress): number => task.seconds + (timeLeftOf(task) ?? 0);

/** A running task is taken to keep its pace, and any other to be of average length. */
function timeLeft({ threads, running, queued, finished, finishedSeconds }: Workload): number | undefined {
  const paced = running.filter((task) => timeLeftOf(task) !== undefined);
  if (finished + paced.length === 0) return undefined;
  const average = (finishedSeconds + sum(paced.map(lengthOf))) / (finished + paced.length);
  // A task that has outlasted the average with no progress to show may take any time.
  if (running.some((task) => !paced.includes(task) && task.seconds > Math.max(average, 1))) return undefined;
  const remaining = running.map((task) => timeLeftOf(task) ?? Math.max(0, average - task.seconds));
  return Math.max(...remaining, (sum(remaining) + queued * average) / threads);
}

/** A warning cannot be taken back, so it rests on firm evidence alone. */
function longWait(workload: Workload): LongWait | undefined {
  const steady = workload.running.filter(({ pace }) => pace);
  const isTelling = steady.length > 0 || workload.finishedSeconds >= MIN_TELLING_SECONDS;
  const seconds = (isTelling && timeLeft({ ...workload, running: steady })) || 0;
  if (seconds < LONG_WAIT_SECONDS) {
    const stalled = workload.running.filter(
      (task) => task.seconds > STALLED_SECONDS && timeLeftOf(task) === undefined,
    );
    return stalled.length > 0
      ? { isForReference: stalled.every(({ isReference }) => isReference) }
      : undefined;
  }
  const longest = (ofReferences: boolean): number =>
    Math.max(0, ...workload.running.filter(({ isReference }) => isReference === ofReferences).map(lengthOf));
  return { seconds, isForReference: longest(true) > longest(false) };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
