// A thread that speaks the worker's protocol, and behaves as the name of its scheme says.
import process from 'node:process';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers';
import { threadId } from 'node:worker_threads';

// A plain module cannot import the engine's source, so the test passes this on.
const { ENGINE_VERSION, LOADING_LOG } = process.env;

if (LOADING_LOG) {
  writeFileSync(LOADING_LOG, 'loading');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
  writeFileSync(LOADING_LOG, 'loaded');
}

export default function ({ task, begun, cancelled, share }) {
  Atomics.store(begun, 0, 1);
  const { problem, scheme } =
    task.kind === 'run' ? task.spec : { problem: task.problem, scheme: 'reference' };
  const behaviour = task.kind === 'run' ? scheme : problem.model;
  const reply = (status, extra) => ({ result: result(scheme, status, extra) });

  if (behaviour === 'exits') process.exit(7);
  if (behaviour === 'throws') throw new Error('broken kernel');
  if (behaviour === 'crashes') {
    return new Promise(() =>
      setTimeout(() => {
        throw new Error('uncaught');
      }),
    );
  }
  if (behaviour === 'diverges') {
    return reply('failed', {
      failure: { kind: 'blow-up', time: 1, cause: 'It blew up', remedy: 'Stop sooner' },
    });
  }
  if (behaviour === 'deaf' || behaviour === 'endless') {
    share[0] = 0.5;
    while (behaviour === 'deaf' || Atomics.load(cancelled, 0) === 0) Atomics.wait(cancelled, 0, 2, 5);
    return reply('cancelled');
  }
  if (behaviour === 'gated') {
    // The test holds the gate, and so decides the order in which tasks end.
    Atomics.wait(problem.gate, 0, 0);
  }
  return reply('ok');
}

function result(scheme, status, extra) {
  const values = Float64Array.of(0, scheme === 'reference' ? 1 : 1.25);
  return {
    status,
    engine: ENGINE_VERSION,
    scheme,
    tStart: 0,
    tEnd: 1,
    slow: ['x'],
    final: { x: values[1] },
    series: { times: Float64Array.of(0, 1), columns: [{ name: 'x', values, low: values, high: values }] },
    uncertainty: 1e-12,
    uncertaintyByColumn: [1e-12],
    // These tell one computation from another, and one thread from another.
    computation: randomUUID(),
    threadId,
    ...extra,
  };
}
