/** Our own schemes, run as the app runs them: through the built worker. */
import { planExperiment } from '../../src-main/runs/plan.js';
import { Scheduler } from '../../src-main/runs/scheduler.js';
import { schemeLook } from '../../src-worker/figures/look.js';
import { InputError } from '../../src-worker/base/input-error.js';
import type { RunResult, RunSpec } from '../../src-worker/base/types.js';
import { workerPath } from '../support/built.js';
import { CAP_SECONDS, cutOff, type Solution, type Solver } from './solver.js';

/** It keeps no results, so that every run is computed. */
export const createScheduler = (threads: number) =>
  new Scheduler({ workerFile: workerPath, threads, store: { get: () => undefined, set: () => {} } });

export const scheduler = createScheduler(1);

/** The result of a run without output points, or why there is none. */
export async function run({ problem, repeat, ...choice }: RunSpec, cap = 10): Promise<RunResult | string> {
  let timer;
  try {
    const experiment = { ...problem, samples: 2, schemes: [choice], reference: false, repeat };
    const job = scheduler.submit(planExperiment(experiment));
    // A run solves more than once.
    timer = setTimeout(() => job.cancel(), 2000 * cap);
    const [{ result }] = (await job.done).records;
    return result.status === 'ok' ? result : (result.failure?.cause ?? cutOff(cap));
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

export const solutionOf = ({ cost, slow, final }: RunResult): Solution => ({
  seconds: cost.seconds,
  slow: slow.map((name) => final[name]),
});

export const OWN_SOLVERS = ['auto', 'radau', 'rk8'].map((scheme): Solver => ({
  name: scheme,
  look: schemeLook(scheme),
  isPeer: false,
  variants: {
    '': ({ text, eps, tEnd }) => ({
      // The engine repeats a solve by itself, until its time settles.
      async solve(tol) {
        const problem = { model: text, parameters: { eps }, tEnd };
        const result = await run({ problem, scheme, settings: { tol } }, CAP_SECONDS);
        if (typeof result === 'string') return result;
        return result.cost.seconds > CAP_SECONDS ? cutOff() : solutionOf(result);
      },
    }),
  },
}));
