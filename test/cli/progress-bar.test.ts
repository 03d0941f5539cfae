import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { createProgressBar } from '../../src-main/cli/progress-bar.js';

const status = { threads: 2, running: 2, queued: 1, finished: 3, share: 0.6, secondsLeft: 125 };

test('a terminal shows the share done and the time left', async () => {
  const terminal = Object.assign(new PassThrough(), { isTTY: true, columns: 100 });
  const bar = createProgressBar(terminal);
  bar.show(status);
  await vi.waitFor(
    () => expect(String(terminal.read())).toContain('60%  3 of 6 done, about 2 min 5 s left'),
    30_000,
  );
  bar.remove();
});

test('a pipe gets nothing', () => {
  const pipe = new PassThrough();
  const bar = createProgressBar(pipe);
  bar.show(status);
  bar.remove();
  expect(pipe.read()).toBeNull();
});
