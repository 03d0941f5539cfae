/** The wall time of a sweep on one thread and on two. */
import { planExperiment } from '../../src-main/runs/plan.js';
import { formatSeconds } from '../../src-worker/base/format.js';
import { modelText } from './cases.js';
import { createScheduler } from './engine.js';
import { atLeast, type Report } from './report.js';

/** The first round also starts the threads and warms them up. */
const ROUNDS = 3;
const SPEED_UP = 1.8;
/** Runs that are mostly set-up and output, and runs that are mostly stepping. */
const END_TIMES = [100, 1000];

async function sweepSeconds(tEnd: number, threads: number): Promise<number> {
  const runs = planExperiment({
    model: modelText('chua'),
    tEnd,
    schemes: [{ scheme: 'hmm1+1', settings: { dt: 0.02 } }],
    sweeps: [{ name: 'eps', values: '0.002..0.02:24' }],
    reference: false,
    // Repeats go on for a fixed time, which would scale with the threads whatever the machine did.
    repeat: 0,
  });
  const scheduler = createScheduler(threads);
  try {
    let best = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      const began = performance.now();
      const { records } = await scheduler.submit(runs).done;
      best = Math.min(best, (performance.now() - began) / 1000);
      const failed = records.find(({ result }) => result.status !== 'ok');
      if (failed) throw new Error(`A run of the sweep failed: ${failed.result.failure?.cause}`);
    }
    return best;
  } finally {
    await scheduler.close();
  }
}

export async function threads(): Promise<Report> {
  const report: Report = {
    name: 'threads',
    title: 'A sweep on two threads',
    rows: [['T', 'One thread', 'Two threads']],
    checks: [],
  };
  for (const tEnd of END_TIMES) {
    const [one, two] = [await sweepSeconds(tEnd, 1), await sweepSeconds(tEnd, 2)];
    const label = tEnd.toLocaleString('en');
    report.rows.push([label, formatSeconds(one), formatSeconds(two)]);
    report.checks.push(atLeast(`T = ${label}, one thread over two`, one / two, SPEED_UP));
  }
  return report;
}
