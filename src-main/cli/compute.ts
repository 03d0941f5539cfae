import { Scheduler } from '../runs/scheduler.js';
import type { JobOutcome, PlannedRun } from '../runs/types.js';
import { EXIT_CODE } from './exit-code.js';
import { createProgressBar } from './progress-bar.js';

/** Runs several plans on one pool, under one progress bar. */
export async function compute(
  plans: PlannedRun[][],
  workerFile: string,
  threads?: number,
): Promise<JobOutcome[]> {
  const bar = createProgressBar(process.stderr);
  const scheduler = new Scheduler({ workerFile, threads, onStatus: bar.show });
  try {
    return await Promise.all(plans.map((runs) => scheduler.submit(runs).done));
  } finally {
    await scheduler.close();
    bar.remove();
  }
}

export function exitCodeOf(outcomes: JobOutcome[]): number {
  const allRan = outcomes.every(({ records }) => records.every(({ result }) => result.status === 'ok'));
  return allRan ? EXIT_CODE.ok : EXIT_CODE.runFailed;
}
