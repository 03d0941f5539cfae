/** Our own schemes, run as the app runs them: through the built worker. */
import { planExperiment } from '../../src-main/runs/plan.js';
import { Scheduler } from '../../src-main/runs/scheduler.js';
import { schemeLook } from '../../src-worker/figures/look.js';
import { InputError } from '../../src-worker/base/input-error.js';
import type { RunResult, RunSpec } from '../../src-worker/base/types.js';
import { workerPath } from '../support/built.js';
import type { Case } from './cases.js';
import { CAP_SECONDS, cutOff, type Session, type Solution, type Solver } from './solver.js';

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
  microSolves: cost.microSolves,
  slow: slow.map((name) => final[name]),
});

/** Room for compiling a model of hundreds of equations, which is no part of a solve's time. */
const COMPILING_SECONDS = 3;

const sessionOf =
  (scheme: string) =>
  ({ text, eps, tEnd }: Case): Session => ({
    // The engine repeats a solve by itself, until its time settles.
    async solve(tol) {
      const problem = { model: text, parameters: { eps }, tEnd };
      const result = await run({ problem, scheme, settings: { tol } }, CAP_SECONDS + COMPILING_SECONDS);
      if (typeof result === 'string')
        return result === cutOff(CAP_SECONDS + COMPILING_SECONDS) ? cutOff() : result;
      return result.cost.seconds > CAP_SECONDS ? cutOff() : solutionOf(result);
    },
  });

export const ownSolver = (scheme: string): Solver => ({
  name: scheme,
  look: schemeLook(scheme),
  isPeer: false,
  variants: { '': sessionOf(scheme) },
});

const FIXED_ORDERS = ['0+2', '0+1', '0+3', '1+2'];

export const OWN_SOLVERS: Solver[] = [
  ...['auto', 'mgt'].map(ownSolver),
  {
    ...ownSolver('mgt0+2'),
    name: 'mgtK+L',
    variants: Object.fromEntries(FIXED_ORDERS.map((orders) => [orders, sessionOf(`mgt${orders}`)])),
  },
  ...['radau', 'rk8', 'imex'].map(ownSolver),
];
