import type { SchedulerStatus } from './types.js';

/** Below this share, a task's pace says little about its length. */
const MIN_TELLING_SHARE = 0.001;

export interface Workload {
  threads: number;
  running: { seconds: number; share: number }[];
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
  return { ...counts, share: done / (finished + running.length + queued), secondsLeft: timeLeft(workload) };
}

/** A running task is taken to keep its pace, and any other to be of average length. */
function timeLeft({ threads, running, queued, finished, finishedSeconds }: Workload): number | undefined {
  const paced = running.filter(({ share }) => share >= MIN_TELLING_SHARE);
  if (finished + paced.length === 0) return undefined;
  const projected = sum(paced.map(({ seconds, share }) => seconds / share));
  const average = (finishedSeconds + projected) / (finished + paced.length);
  // A task that has outlasted the average with no progress to show may take any time.
  if (running.some((task) => !paced.includes(task) && task.seconds > Math.max(average, 1))) return undefined;
  const remaining = running.map(({ seconds, share }) =>
    share >= MIN_TELLING_SHARE ? seconds / share - seconds : Math.max(0, average - seconds),
  );
  return Math.max(...remaining, (sum(remaining) + queued * average) / threads);
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
