/** Timing: a solve is repeated, with nothing recorded, until its time can be trusted. */
import type { RunHooks, RunResult, RunSpec, Series } from '../base/types.js';
import type { Pass } from './pass.js';
import { solve, solveThen } from './solve.js';

/** A solve this long has warmed up by itself, so it is timed as it was recorded unless something disturbed it. */
const LONG_SECONDS = 1;
/** Shorter ones are repeated until they have not got faster for this long, or until the limit. */
const [SETTLED_SECONDS, LIMIT_SECONDS] = [0.1, 0.8];
/** A smaller gain than 3 % is within the jitter of repeats, and no sign that the JIT compiler is still at work. */
const STILL_FASTER = 0.97;
/** A time that may be off by more than this factor is noise. */
const NOISE_FACTOR = 1.25;
/** Timings that disagree are taken at least this often. */
const MAX_ATTEMPTS = 3;
/** A stalled solve uses up no more of the limit than this many of the fastest. */
const STALL_FACTOR = 3;
/** Fewer stretches than this have no typical pace. */
const MIN_STRETCHES = 8;
/** About the least time for which a system hands a core to another program. A shorter stretch can escape that. */
const TIME_SLICE_SECONDS = 1e-3;
/** Several of the system's time slices, so that a program which shares the core gets a turn. */
const PROBE_SECONDS = 0.03;

export interface Timing {
  cost: Series['cost'];
  /** Repeats did not confirm the time, or other programs had a share in it. */
  isNoisy: boolean;
}

type TimedPass = Pick<Pass, 'status' | 'costOverTime'>;

const now = (): number => performance.now() / 1000;
const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
const stretchesOf = (totals: Float64Array): Float64Array =>
  totals.map((value, i) => value - (totals[i - 1] ?? 0));
const agree = (a: number, b: number): boolean => Math.max(a, b) <= NOISE_FACTOR * Math.min(a, b);

/** Solves, and then times the solve as `spec.repeat` and `spec.timedOnce` ask. */
export function timedSolve(spec: RunSpec, hooks: RunHooks = {}): RunResult {
  const { repeat = 1, timedOnce } = spec;
  if (timedOnce) return { ...solve(spec, hooks), timedOnce };
  if (repeat === 0) return solve(spec, hooks);
  const hooksOfPass = (index: number): RunHooks => ({
    isCancelled: hooks.isCancelled,
    onProgress: (share) => hooks.onProgress?.(Math.min(1, (index + share) / repeat)),
  });
  return solveThen(spec, hooksOfPass(0), (result, solveBare) => {
    const recorded = { status: result.status, costOverTime: () => result.series.cost };
    const { cost, isNoisy } = settledTiming(recorded, repeat, (index) => solveBare(hooksOfPass(index)));
    return {
      ...result,
      cost: { ...result.cost, seconds: cost.seconds[cost.seconds.length - 1] },
      ...(isNoisy && { noisyTime: true }),
      series: { ...result.series, cost },
    };
  });
}

/**
 * The cost of a solve once the JIT compiler has settled, so that a thread's past does not show. Repeats take the
 * same steps, so each stretch of the run counts with its best time, which leaves out what other programs took.
 * The second best times must confirm it.
 */
export function settledTiming(
  recorded: TimedPass,
  repeat: number,
  solveAgain: (index: number) => TimedPass,
): Timing {
  const cost = recorded.costOverTime();
  if (recorded.status !== 'ok') return { cost, isNoisy: false };
  const first = stretchesOf(cost.seconds);
  const isLong = sum(first) > LONG_SECONDS;
  const best = first.map((seconds) => (isLong ? seconds : Infinity));
  const secondBest = first.map(() => Infinity);
  let [passes, spent, improvedAt, lastTotal, fastest] = [Number(isLong), 0, 0, Infinity, Infinity];

  const isConfirmed = (): boolean => {
    if (passes > 1) return agree(sum(best), sum(secondBest));
    return isLong ? hasEvenPace(cost) && !isCoreShared() : agree(sum(best), sum(first));
  };
  const isWarm = (): boolean =>
    sum(best) > LONG_SECONDS || spent > Math.min(LIMIT_SECONDS, improvedAt + SETTLED_SECONDS);
  while (passes < repeat || !isWarm() || (passes < MAX_ATTEMPTS && !isConfirmed())) {
    const began = now();
    const pass = solveAgain(passes + Number(!isLong));
    if (pass.status !== 'ok') return { cost, isNoisy: true };
    stretchesOf(pass.costOverTime().seconds).forEach((seconds, i) => {
      secondBest[i] = Math.min(secondBest[i], Math.max(seconds, best[i]));
      best[i] = Math.min(best[i], seconds);
    });
    passes++;
    const taken = now() - began;
    fastest = Math.min(fastest, taken);
    spent = Math.min(spent + Math.min(taken, STALL_FACTOR * fastest), STALL_FACTOR * passes * fastest);
    if (sum(best) < STILL_FASTER * lastTotal) [improvedAt, lastTotal] = [spent, sum(best)];
  }

  // Under a steady load, long stretches are all slowed alike, and so confirm one another.
  const isExposed = sum(best.filter((seconds) => seconds > TIME_SLICE_SECONDS)) > sum(best) / 2;
  const isNoisy = (passes > 1 && !isConfirmed()) || (isExposed && isCoreShared());
  let elapsed = 0;
  return { cost: { ...cost, seconds: best.map((seconds) => (elapsed += seconds)) }, isNoisy };
}

/** Whether the median time of an evaluation accounts for the whole time, as it does not after a stall. */
function hasEvenPace({ seconds, evaluations }: Series['cost']): boolean {
  const work = stretchesOf(evaluations);
  const paces = stretchesOf(seconds)
    .map((time, i) => time / work[i])
    .filter(Number.isFinite)
    .sort();
  if (paces.length < MIN_STRETCHES) return false;
  return seconds[seconds.length - 1] <= NOISE_FACTOR * paces[paces.length >> 1] * sum(work);
}

/** Watches the clock, which jumps whenever the thread has to wait. A passing disturbance does not last two probes. */
function isCoreShared(): boolean {
  const losesTime = (): boolean => {
    const began = now();
    let [last, lost] = [began, 0];
    while (last < began + PROBE_SECONDS) {
      const time = now();
      if (time - last > TIME_SLICE_SECONDS / 2) lost += time - last;
      last = time;
    }
    return !agree(last - began, last - began - lost);
  };
  return losesTime() && losesTime();
}
