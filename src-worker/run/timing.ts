import type { Pass } from './pass.js';
import type { Series } from './types.js';

/** A solve this long has warmed up by itself, so it is timed as it was recorded. */
const LONG_SECONDS = 1;
/** Shorter ones are repeated until they have not got faster for this long, or until the limit. */
const [SETTLED_SECONDS, LIMIT_SECONDS] = [0.1, 0.8];
const STILL_FASTER = 0.97;

/**
 * The cost of a solve once the JIT compiler has settled, so that a thread's past does not show. Repeats take the
 * same steps, so each stretch of the run counts with its best time, which leaves out what other programs took.
 */
export function settledCost(
  recorded: Pass,
  repeat: number,
  solveAgain: (index: number) => Pass,
): Series['cost'] {
  const cost = recorded.costOverTime();
  if (recorded.status !== 'ok' || repeat === 0) return cost;
  const isLong = recorded.cost.seconds > LONG_SECONDS;
  const stretchesOf = (seconds: Float64Array): Float64Array =>
    seconds.map((value, i) => value - (seconds[i - 1] ?? 0));
  let best = stretchesOf(cost.seconds).map((seconds) => (isLong ? seconds : Infinity));
  const began = performance.now();
  let [spent, improvedAt, lastTotal] = [0, 0, Infinity];
  const isSettled = (): boolean => isLong || spent > LIMIT_SECONDS || spent > improvedAt + SETTLED_SECONDS;
  for (let passes = isLong ? 1 : 0; passes < repeat || !isSettled(); passes++) {
    const pass = solveAgain(passes + (isLong ? 0 : 1));
    if (pass.status !== 'ok') return cost;
    best = stretchesOf(pass.costOverTime().seconds).map((seconds, i) => Math.min(seconds, best[i]));
    spent = (performance.now() - began) / 1000;
    const total = best.reduce((sum, seconds) => sum + seconds);
    if (total < STILL_FASTER * lastTotal) [improvedAt, lastTotal] = [spent, total];
  }
  let elapsed = 0;
  return { ...cost, seconds: best.map((seconds) => (elapsed += seconds)) };
}
