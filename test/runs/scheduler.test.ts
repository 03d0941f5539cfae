import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Scheduler } from '../../src-main/runs/scheduler.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import { temporaryFolder } from '../support/temporary-folder.js';

process.env.ENGINE_VERSION = ENGINE_VERSION;

const workerFile = fileURLToPath(new URL('./scripted-worker.mjs', import.meta.url));
const folder = temporaryFolder();
const PATIENCE = { timeout: 30_000, interval: 5 };

let scheduler;
const start = (options) => (scheduler = new Scheduler({ workerFile, threads: 2, ...options }));
afterEach(() => scheduler.close());

/** The scheme's name scripts a run, and `reference` scripts their reference. */
function plan(schemes, { reference, gate } = {}) {
  const problem = { model: reference, gate };
  return schemes.map((scheme, index) => ({
    index,
    key: scheme,
    spec: { problem, scheme },
    referenceKey: reference,
  }));
}
const results = async (job) => (await job.done).records.map(({ result }) => result);
const statuses = async (job) => (await results(job)).map(({ status }) => status);
const halfWay = () => vi.waitFor(() => expect(scheduler.status.share).toBeGreaterThan(0), PATIENCE);
const idle = () => vi.waitFor(() => expect(scheduler.status.running).toBe(0), PATIENCE);
const closedGate = () => new Int32Array(new SharedArrayBuffer(4));
function open(gate) {
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
}

describe('results', () => {
  test('a run is announced when it ends, and again when its error is known', async () => {
    const gate = closedGate();
    const seen = [];
    const onRecord = ({ index, error }) => {
      seen.push([index, error?.final]);
      if (seen.length === 2) open(gate);
    };
    const job = start().submit(plan(['a', 'b'], { reference: 'gated', gate }), { onRecord });
    expect((await job.done).references).toHaveLength(1);
    expect(seen).toEqual([
      [0, undefined],
      [1, undefined],
      [0, 0.25],
      [1, 0.25],
    ]);
  });

  test('equal runs and references are computed once, in flight or later', async () => {
    start();
    const submit = () => scheduler.submit(plan(['a', 'diverges'], { reference: 'quick' })).done;
    const outcomes = [...(await Promise.all([submit(), submit()])), await submit()];
    const all = outcomes.flatMap(({ records, references }) => [...records, ...references]);
    expect(all).toHaveLength(9);
    expect(new Set(all.map(({ result }) => result.computation)).size).toBe(3);
  });

  test('a stored run is announced once, with its error, after submit has returned', async () => {
    await start().submit(plan(['a'], { reference: 'quick' })).done;
    const onRecord = vi.fn();
    const job = scheduler.submit(plan(['a'], { reference: 'quick' }), { onRecord });
    expect(onRecord).not.toHaveBeenCalled();
    await job.done;
    expect(onRecord.mock.calls.map(([record]) => record.error.final)).toEqual([0.25]);
  });

  test.each(['diverges', 'exits'])(
    'a reference that %s leaves the runs without an error',
    async (reference) => {
      const { records, references } = await start().submit(plan(['a'], { reference })).done;
      expect(references[0].result.status).toBe('failed');
      expect([records[0].result.status, records[0].error]).toEqual(['ok', undefined]);
    },
  );
});

describe('faults', () => {
  test.each([1, 2])('runs that kill their threads leave the others working, on %i', async (threads) => {
    const store = new Map();
    const job = start({ threads, store }).submit(plan(['exits', 'a', 'crashes', 'throws', 'b']));
    expect(await statuses(job)).toEqual(['failed', 'ok', 'failed', 'failed', 'ok']);
    expect((await results(job))[0].failure.cause).toMatch(/thread of this run stopped.*7/);
    expect([...store.keys()].sort()).toEqual(['a', 'b']);
    expect(await statuses(scheduler.submit(plan(['c', 'd'])))).toEqual(['ok', 'ok']);
  });

  test('a worker file that cannot load fails the run, and does not hang', async () => {
    const job = start({ workerFile: `${workerFile}.missing` }).submit(plan(['a']));
    expect(await statuses(job)).toEqual(['failed']);
  });
});

describe('cancelling', () => {
  test('keeps finished runs, and ends running and queued ones without waiting for a thread', async () => {
    const job = start({ threads: 1 }).submit(plan(['a', 'deaf', 'b']));
    await vi.waitFor(() => expect(scheduler.status.share).toBe(0.5), PATIENCE);
    job.cancel();
    expect(await statuses(job)).toEqual(['ok', 'cancelled', 'cancelled']);
    expect(scheduler.status).toMatchObject({ running: 1, queued: 0 });
    expect(await statuses(scheduler.submit(plan(['b'])))).toEqual(['ok']);
  });

  test('a run that heeds the flag keeps its thread', async () => {
    const [before] = await results(start({ threads: 1 }).submit(plan(['a'])));
    scheduler.submit(plan(['endless']));
    await halfWay();
    // With the clock stopped, only the flag can end the run.
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    scheduler.cancelAll();
    const [after] = await results(scheduler.submit(plan(['b'])));
    vi.useRealTimers();
    expect(after.threadId).toBe(before.threadId);
  });

  test('never ends a thread that is still loading, which would abort the process', async () => {
    const log = join(folder, 'loading.txt');
    vi.stubEnv('LOADING_LOG', log);
    start().submit(plan(['deaf']));
    vi.unstubAllEnvs();
    await vi.waitFor(() => readFileSync(log), PATIENCE);
    await scheduler.close();
    expect(readFileSync(log, 'utf8')).toBe('loaded');
  });

  test('spares a run that another job shares', async () => {
    const gate = closedGate();
    start();
    const [first, second] = [0, 1].map(() => scheduler.submit(plan(['gated'], { gate })));
    first.cancel();
    expect(await statuses(first)).toEqual(['cancelled']);
    open(gate);
    expect(await statuses(second)).toEqual(['ok']);
  });

  test('a run submitted again at once starts afresh', async () => {
    const gate = closedGate();
    start()
      .submit(plan(['gated'], { gate }))
      .cancel();
    const again = scheduler.submit(plan(['gated'], { gate }));
    await vi.waitFor(() => expect(scheduler.status.running).toBe(1), PATIENCE);
    open(gate);
    expect(await statuses(again)).toEqual(['ok']);
  });
});

test('status tells of threads, queue, share and time left, and then of rest', async () => {
  const onStatus = vi.fn();
  start({ threads: 1, onStatus }).submit(plan(['endless', 'a']));
  const busy = {
    threads: 1,
    running: 1,
    queued: 1,
    finished: 0,
    share: 0.25,
    secondsLeft: expect.any(Number),
  };
  await vi.waitFor(() => expect(onStatus).toHaveBeenLastCalledWith(busy), PATIENCE);
  scheduler.cancelAll();
  await idle();
  expect(onStatus.mock.lastCall[0]).toMatchObject({ running: 0, queued: 0, share: 1 });
});
