import { expect, test } from 'vitest';
import { PaceGauge } from '../../src-main/runs/pace-gauge.js';
import { describeProgress } from '../../src-main/runs/progress.js';

const status = (workload) =>
  describeProgress({ threads: 2, queued: 0, finished: 0, finishedSeconds: 0, ...workload });
const left = (workload) => status(workload).secondsLeft;

test('the slowest running task bounds the time left', () => {
  expect(
    left({
      running: [
        { seconds: 10, share: 0.25 },
        { seconds: 1, share: 0.5 },
      ],
    }),
  ).toBe(30);
});

test('queued tasks are of average length, and shared among the threads', () => {
  const running = [
    { seconds: 2, share: 0.5 },
    { seconds: 2, share: 0.5 },
  ];
  expect(left({ running, queued: 10, finished: 2, finishedSeconds: 8 })).toBe(22);
});

test('no time is promised without evidence', () => {
  expect(left({ running: [{ seconds: 0.1, share: 0 }] })).toBeUndefined();
  expect(left({ running: [{ seconds: 60, share: 0 }], finished: 3, finishedSeconds: 1 })).toBeUndefined();
});

function paceAfter(seconds, shareAt) {
  const gauge = new PaceGauge();
  for (let tick = 0; tick <= 10 * seconds; tick++) gauge.read(tick / 10, shareAt(tick / 10));
  return gauge.pace;
}

test('a pace is known within seconds, leaves out the set-up, and is not taken from a transient', () => {
  expect(1 / paceAfter(8, (seconds) => Math.max(0, seconds - 4) / 1e6)).toBeCloseTo(1e6);
  expect(paceAfter(8, (seconds) => 10 ** (seconds - 9))).toBeUndefined();
});

test('a long wait is told from a steady pace or from finished runs, and blames the reference only if it is slowest', () => {
  const slow = { seconds: 3, share: 0, pace: 2 ** -14, isReference: true };
  const starting = { seconds: 1, share: 0.001, isReference: false };
  const wait = (workload) => status(workload).longWait;
  expect(wait({ running: [slow, starting] })).toEqual({ seconds: 2 ** 14, isForReference: true });
  expect(wait({ running: [slow, { ...slow, pace: 2 ** -15, isReference: false }] }).isForReference).toBe(
    false,
  );
  expect(wait({ running: [{ seconds: 20, share: 0, isReference: true }] })).toEqual({ isForReference: true });
  expect(wait({ running: [starting], queued: 4000 })).toBeUndefined();
  expect(wait({ running: [starting], queued: 4000, finished: 2, finishedSeconds: 6 }).seconds).toBe(6000);
});
