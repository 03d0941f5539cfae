import { afterEach, expect, test, vi } from 'vitest';
import { settledTiming } from '../../src-worker/run/timing.js';

const STRETCHES = 64;

afterEach(() => vi.restoreAllMocks());

/** Times a solve on a simulated clock. `delay(pass, stretch)` is what other programs add; pass 0 is the recorded one. */
function timed(seconds, delay = () => 0, isLoaded = false) {
  let [clock, readings, passes] = [0, 0, 0];
  vi.spyOn(performance, 'now').mockImplementation(
    () => (clock += isLoaded && ++readings % 40 === 0 ? 4 : 0.1),
  );
  const solve = () => {
    const index = passes++;
    let total = 0;
    const marks = Float64Array.from(
      { length: STRETCHES },
      (_, i) => (total += seconds / STRETCHES + delay(index, i)),
    );
    clock += 1000 * total;
    return {
      status: 'ok',
      costOverTime: () => ({ seconds: marks, evaluations: marks.map((_, i) => 100 * (i + 1)) }),
    };
  };
  const { cost, isNoisy } = settledTiming(solve(), 1, solve);
  return { seconds: Number(cost.seconds.at(-1).toFixed(6)), isNoisy, passes };
}

test('an undisturbed long solve is not repeated', () => {
  expect(timed(30)).toEqual({ seconds: 30, isNoisy: false, passes: 1 });
});

test.each([
  [0.014, 0],
  [0.014, 1],
  [3, 0],
])('a solve of %f s that stalls in pass %i is timed again', (seconds, stalled) => {
  const stall = (pass, stretch) => (pass === stalled && stretch === 20 ? 1.6 : 0);
  expect(timed(seconds, stall)).toMatchObject({ seconds, isNoisy: false });
});

test('timings that never agree are given up, and marked', () => {
  expect(timed(2, (pass, stretch) => (stretch % 3 === pass ? 0 : stretch % 5))).toMatchObject({
    isNoisy: true,
    passes: 3,
  });
});

test('a steady load marks a long solve, but not one whose stretches slip between its slices', () => {
  expect(timed(2, () => 2 / STRETCHES, true).isNoisy).toBe(true);
  const slices = (pass, stretch) => ((pass + stretch) % 16 === 0 ? 0.004 : 0);
  expect(timed(0.014, slices, true)).toMatchObject({ seconds: 0.014, isNoisy: false });
});
