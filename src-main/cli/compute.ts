import type { ResultStore } from '../runs/result-store.js';
import { Scheduler } from '../runs/scheduler.js';
import type { JobOutcome, PlannedRun } from '../runs/types.js';
import { EXIT_CODE, catchingInterrupts } from './exit.js';
import { createProgressBar } from './progress-bar.js';

/** Runs several plans on one pool, under one progress bar. Ctrl-C cancels what is left and keeps the rest. */
export async function compute(
  plans: PlannedRun[][],
  workerFile: string,
  threads?: number,
  store?: ResultStore,
): Promise<JobOutcome[]> {
  const bar = createProgressBar(process.stderr);
  const scheduler = new Scheduler({ workerFile, threads, store, onStatus: bar.show });
  try {
    return await catchingInterrupts(
      () => Promise.all(plans.map((runs) => scheduler.submit(runs).done)),
      () => scheduler.cancelAll(),
    );
  } finally {
    await scheduler.close();
    bar.remove();
  }
}

export function exitCodeOf(outcomes: JobOutcome[]): number {
  const has = (status: string, ended: { result: { status: string } }[]): boolean =>
    ended.some(({ result }) => result.status === status);
  const records = outcomes.flatMap((outcome) => outcome.records);
  if (
    has('cancelled', [
      ...records,
      ...outcomes.flatMap(({ references, curves = [] }) => [...references, ...curves]),
    ])
  )
    return EXIT_CODE.interrupted;
  return has('failed', records) ? EXIT_CODE.runFailed : EXIT_CODE.ok;
}
