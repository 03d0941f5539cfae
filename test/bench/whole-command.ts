/** What a user waits for, compilation included. */
import { spawnSync } from 'node:child_process';
import { planExperiment } from '../../src-main/runs/plan.js';
import { formatSeconds } from '../../src-worker/base/format.js';
import { cliPath } from '../support/built.js';
import { modelText, type Case } from './cases.js';
import { createScheduler } from './engine.js';
import { atLeast, atMost, type Report } from './report.js';

const ROUNDS = 5;
const [VALUES, MAX_RATIO] = [1000, 4];
const [SCAN_ROUNDS, MAX_SCAN_RATIO, MIN_SCAN_GAIN] = [3, 15, 1.7];

/** From a model's text to the result of `auto`, on a thread that has loaded the engine and solved nothing. */
export async function firstAnswerSeconds({ text, eps, tEnd }: Case, tol: number): Promise<number> {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const scheduler = createScheduler(1);
    try {
      const schemes = [{ scheme: 'auto', settings: { tol } }];
      const experiment = { parameters: { eps }, tEnd, schemes, samples: 2, reference: false, repeat: 0 };
      // A run that is refused at once starts the thread.
      const [idle] = planExperiment({ ...experiment, model: modelText('enzyme') });
      await scheduler.submit([{ ...idle, spec: { ...idle.spec, scheme: '' } }]).done;
      const began = performance.now();
      const [{ result }] = (await scheduler.submit(planExperiment({ ...experiment, model: text })).done)
        .records;
      best = Math.min(best, (performance.now() - began) / 1000);
      if (result.status !== 'ok') throw new Error(`The first run failed: ${result.failure?.cause}`);
    } finally {
      await scheduler.close();
    }
  }
  return best;
}

export function timedCommand(...args: string[]): { seconds: number; printed: string } {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], { maxBuffer: Infinity });
  if (status !== 0) throw new Error(`The command failed: ${stderr}`);
  return { seconds: (performance.now() - began) / 1000, printed: String(stdout) };
}

const commandSeconds = (...flags: string[]): number =>
  timedCommand('run', 'enzyme', '--scheme', 'auto', ...flags).seconds;

export function sweep(): Report {
  let [one, many] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    one = Math.min(one, commandSeconds('--no-reference'));
    many = Math.min(many, commandSeconds('--no-reference', '--sweep', `c=0.1..0.9:${VALUES}`));
  }
  const count = VALUES.toLocaleString('en');
  return {
    name: 'sweep',
    title: `A sweep of ${count} values`,
    rows: [
      ['Values of c', 'Whole command'],
      ['1', formatSeconds(one)],
      [count, formatSeconds(many)],
    ],
    checks: [atMost(`${count} values over one`, many / one, MAX_RATIO)],
  };
}

export function scan(): Report {
  const measures = ['--measure', 'peak=max(y)', '--measure', 'half=first(x < 0.5)'];
  const grid = [...measures, '--sweep', 'eps=0.001..0.05:100:log', '--sweep', 'c=0.1..0.9:100'];
  const timed = Object.entries({ 'With errors': [], 'Without a reference': ['--no-reference'] }).map(
    ([name, flags]) => {
      const commands = [measures, [...grid, '--threads', '1'], [...grid, '--threads', '2']];
      const best = commands.map(() => Infinity);
      for (let round = 0; round < SCAN_ROUNDS; round++)
        commands.forEach((command, i) => (best[i] = Math.min(best[i], commandSeconds(...flags, ...command))));
      return { name, best };
    },
  );
  return {
    name: 'scan',
    title: 'A scan of 10,000 points',
    rows: [
      ['Whole command', 'One point', 'One thread', 'Two threads'],
      ...timed.map(({ name, best }) => [name, ...best.map(formatSeconds)]),
    ],
    checks: timed.flatMap(({ name, best: [point, oneThread, twoThreads] }) => [
      atMost(`${name}, the scan over one point`, twoThreads / point, MAX_SCAN_RATIO),
      atLeast(`${name}, one thread over two`, oneThread / twoThreads, MIN_SCAN_GAIN),
    ]),
  };
}
