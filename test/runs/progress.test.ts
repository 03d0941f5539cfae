import { expect, test } from 'vitest';
import { describeProgress } from '../../src-main/runs/progress.js';

const left = (workload) =>
  describeProgress({ threads: 2, queued: 0, finished: 0, finishedSeconds: 0, ...workload }).secondsLeft;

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
