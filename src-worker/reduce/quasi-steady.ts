/** Whether the quasi-steady-state approximation is good enough, and if not, which order is. */
import { formatNumber } from '../base/format.js';
import { describeReduction } from './describe-reduction.js';
import type { Budget } from '../run/pass.js';
import { solve } from '../run/solve.js';
import type { Problem, RunHooks, RunResult, SchemeSettings } from '../base/types.js';
import { undetermined } from './budget.js';
import { GOOD_ERROR, percent } from './splits.js';
import type { Finding } from './types.js';

/** A reduction that needs more orders than this is of little use as advice. */
const MAX_ORDER = 3;
/** The tolerance is far below any error that is reported, and the samples are those of a small plot. */
const [SAMPLES, TOLERANCE] = [201, 1e-10];

export interface OrderErrors {
  /** Of hmm0, hmm1 and so on, as far as they ran: the largest error of a slow variable, as a share of its largest size. */
  errors: number[];
  finding: Finding;
}

export function measureOrders(problem: Problem, hooks: RunHooks, budget: Budget): OrderErrors {
  const run = (scheme: string, settings: SchemeSettings): RunResult =>
    solve(
      { problem: { ...problem, store: undefined, samples: SAMPLES }, scheme, settings },
      { isCancelled: hooks.isCancelled },
      budget,
    );
  const exact = run('auto', { tol: TOLERANCE });
  const errors: number[] = [];
  let last = exact;
  // One order past the first that is good enough shows what the next would gain.
  while (last.status === 'ok' && errors.length <= MAX_ORDER && !(errors[errors.length - 2] <= GOOD_ERROR)) {
    last = run(`hmm${errors.length}`, { derivative: 'taylor' });
    // Where layers fill the span, the scheme has solved the full system and shows nothing.
    if (last.status !== 'ok' || (last.layerEnd ?? Infinity) > (last.tStart + last.tEnd) / 2) break;
    if (last.warnings.some(({ kind }) => kind === 'layer')) break;
    errors.push(relativeError(last, exact));
  }
  const finding =
    errors.length > 0 ? ofErrors(errors, last.status === 'cancelled') : withoutErrors(last, exact);
  return { errors, finding: { topic: 'Quasi-steady state', ...finding } };
}

function relativeError({ series }: RunResult, exact: RunResult): number {
  const hasSlow = series.columns.some(({ role }) => role === 'slow');
  const errors = series.columns.map(({ role, values }, column) => {
    if (role !== (hasSlow ? 'slow' : 'fast')) return 0;
    const truth = exact.series.columns[column].values;
    return (
      Math.max(...values.map((value, i) => Math.abs(value - truth[i]))) / Math.max(...truth.map(Math.abs)) ||
      0
    );
  });
  return errors.reduce((most, error) => Math.max(most, error));
}

function ofErrors(errors: number[], isCutShort: boolean): Omit<Finding, 'topic'> {
  const enough = errors.findIndex((error) => error <= GOOD_ERROR);
  const first = `hmm0 is off by up to ${percent(errors[0])} in a slow variable`;
  const others = errors.slice(1).map((error, index) => `hmm${index + 1} ${percent(error)}`);
  const rest = others.length > 0 ? ` Higher orders: ${others.join(', ')}.` : '';
  if (enough === 0)
    return { verdict: 'good', text: `It is good to ${percent(GOOD_ERROR)}: ${first}.${rest}` };
  if (enough < 0 && isCutShort)
    return undetermined(
      `${first}, and hmm${errors.length} takes more work than a check may do. Compare higher orders in a run.${rest}`,
    );
  const remedy =
    enough > 0
      ? `hmm${enough} is good enough, and the cheaper hmm${enough - 1}+1 should be too.`
      : 'No order that was tried is good enough: use auto.';
  return {
    verdict: enough > 0 ? 'doubtful' : 'bad',
    text: `It is not good to ${percent(GOOD_ERROR)}: ${first}. ${remedy}${rest}`,
  };
}

function withoutErrors(
  { status, failure }: RunResult,
  { reduction, status: exactStatus }: RunResult,
): Omit<Finding, 'topic'> {
  if (status === 'cancelled')
    return undetermined('measuring it takes more work than a check may do. Compare hmm0 and hmm1 in a run.');
  const where =
    failure?.time === undefined
      ? 'It does not hold over this span'
      : `It breaks down at t = ${formatNumber(failure.time, 3)}`;
  const instead = reduction && exactStatus === 'ok' ? ` Use auto, which ${describeReduction(reduction)}` : '';
  return { verdict: 'bad', text: `${where}, and no higher order mends that.${instead}` };
}
