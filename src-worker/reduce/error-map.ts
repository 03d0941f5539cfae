/** Where a reduction holds: its error over one or two parameters. */
import { formatCount } from '../base/format.js';
import { InputError } from '../base/input-error.js';
import { withValues } from '../base/inputs.js';
import type { Problem, RunHooks } from '../base/types.js';
import { withKernels } from '../compile/model-cache.js';
import { solveBudget } from './budget.js';
import { checkModel } from './check.js';
import { OrderMeter } from './order-errors.js';
import type { ErrorMap } from './types.js';

const ORDERS = [0, 1, 2];
/** Each point takes four runs. */
const MAX_POINTS = 2500;

/** A problem that names nothing fast gets the first split that a check finds at its own values. */
export function mapErrors(problem: Problem, axes: ErrorMap['axes'], hooks: RunHooks = {}): ErrorMap {
  if (axes.length < 1 || axes.length > 2) throw new InputError('A check sweeps one parameter or two.');
  if (axes.some(({ values }) => values.length < 2))
    throw new InputError('A swept parameter needs at least two values.');
  const grid = axes.reduce<number[][]>(
    (points, { values }) => points.flatMap((point) => values.map((value) => [...point, value])),
    [[]],
  );
  if (grid.length > MAX_POINTS)
    throw new InputError(
      `A check sweeps at most ${formatCount(MAX_POINTS)} points, not ${formatCount(grid.length)}.`,
    );
  const { isNamed, budget } = withKernels(
    problem,
    'radau',
    (kernels) => ({ isNamed: kernels.system.slowCount < kernels.system.size, budget: solveBudget(kernels) }),
    { withoutPools: true },
  );
  const fast = isNamed ? problem.fast : checkModel(problem, hooks).splits.at(0)?.fast;
  if (!isNamed && !fast)
    throw new InputError(
      'The model has no good split at its own values. Name the fast variables or reactions to be mapped.',
    );
  const points = grid.map((values, index) => {
    hooks.onProgress?.(index / grid.length);
    const own = withValues(problem, Object.fromEntries(axes.map(({ name }, axis) => [name, values[axis]])));
    const meter = new OrderMeter({ ...own, fast }, hooks, budget);
    return {
      values,
      maxErrors: ORDERS.map((order) => (hooks.isCancelled?.() ? NaN : meter.measureWhole(order))),
    };
  });
  return { fast, axes, points };
}
