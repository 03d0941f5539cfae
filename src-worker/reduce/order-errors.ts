/** The error of a reduction, by running it. */
import { largestSize, measureError } from '../run/errors.js';
import type { Problem, ReferenceResult, RunHooks, RunResult } from '../base/types.js';
import type { Budget } from '../run/pass.js';
import { solve } from '../run/solve.js';

/** The errors that decide anything are far above what these leave. The samples are those of a small plot. */
export const [TOLERANCE, EXACT_TOLERANCE, SAMPLES] = [1e-8, 1e-10, 201];
/** A run that solved the full system for longer shows nothing of its reduction. */
const MIN_SHARE = 0.5;
export const NEARLY_ALL = 0.95;

export interface OrderError {
  /** NaN unless `outcome` is `reduced`. */
  maxError: number;
  /** The share of the span that the run spent on the slow manifold. */
  share: number;
  /** Whether most of the rest was more than a layer. */
  isHeldUp?: boolean;
  outcome: 'reduced' | 'not reduced' | 'failed' | 'too much work';
}

/** Runs `mgtK`, which also takes a stiff slow flow and folds, against one tight solve of the full system. */
export class OrderMeter {
  private exact: ReferenceResult | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly hooks: RunHooks,
    private readonly budget?: Budget,
  ) {}

  measure(order: number, fast = this.problem.fast): OrderError {
    const exact = (this.exact ??= asReference(this.run('radau', EXACT_TOLERANCE, this.problem.fast)));
    const run = exact.status === 'ok' ? this.run(`mgt${order}`, TOLERANCE, fast) : exact;
    const share = run.reduction?.share ?? 0;
    if (run.status !== 'ok')
      return { maxError: NaN, share, outcome: run.status === 'failed' ? 'failed' : 'too much work' };
    if (!(share >= MIN_SHARE)) return { maxError: NaN, share, outcome: 'not reduced' };
    // The two may differ in which variables are slow, and in their pools.
    return {
      maxError: measureError({ ...run, slow: [] }, exact).maxError ?? NaN,
      share,
      isHeldUp: run.reduction?.reason !== 'layer',
      outcome: 'reduced',
    };
  }

  /** NaN if the run has left the manifold for more than its layers, which would hide the worst of its error. */
  measureWhole(order: number): number {
    const { maxError, share, isHeldUp } = this.measure(order);
    return isHeldUp && share < NEARLY_ALL ? NaN : maxError;
  }

  private run(scheme: string, tol: number, fast: string[] | undefined): RunResult {
    const problem = { ...this.problem, fast, store: undefined, logTime: undefined, samples: SAMPLES };
    return solve(
      { problem, scheme, settings: { tol }, maxTracePoints: 0, staysReduced: true },
      { isCancelled: this.hooks.isCancelled },
      this.budget,
    );
  }
}

/** A run at `EXACT_TOLERANCE`, as the reference for others. */
export function asReference(run: RunResult): ReferenceResult {
  const sizes = run.series.columns.map((column) => (column.role === 'quantity' ? 0 : largestSize(column)));
  const roundOff = Number.EPSILON * sizes.reduce((a, b) => Math.max(a, b), 0);
  const uncertaintyByColumn = sizes.map((size) => EXACT_TOLERANCE * size + roundOff);
  return {
    ...run,
    uncertainty: 0,
    uncertaintyOverTime: run.series.times.map(() => 0),
    uncertaintyByColumn,
  };
}
