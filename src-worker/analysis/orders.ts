/** Observed orders: the slope of the error against a swept value. */
import { NO_VALUE } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import type { RunResult } from '../base/types.js';
import { errorIn, type ErrorMeasure } from './error-measure.js';
import { roundOffAfter } from '../run/errors.js';
import type { MeasuredRun, RunPlace } from './measured-run.js';
import { fitPowerLaw, type PowerLaw } from './power-law.js';
import { orderPredictor, type Prediction } from './predicted-order.js';
import { labelledPoint } from './setting-names.js';
import { valueAt, type SweepPoint, withoutAxis, type SweepAxis } from './sweep.js';

/** One scheme along one axis. `point` holds its values on the other axes. */
export interface OrderFit extends RunPlace {
  scheme: string;
  /** `point` as a chart names it. */
  labelledPoint: SweepPoint;
  axis: string;
  /** Every run with an error, by rising value. Those that are not `fitted` lie at the reference's error or at round-off. */
  points: { value: number; error: number; fitted: boolean }[];
  /** Absent with fewer than two points above the floor. */
  observed?: PowerLaw;
  predicted?: Prediction;
}

/** An error this close to the reference's own could be off by a third. */
const FLOOR_MARGIN = 3;

export const FIT_RULE = 'Slopes are fitted to the errors above the reference’s own and above round-off.';

/** A fit for each scheme that the axis reaches, and each point of the other axes. None for an axis of words. */
export function fitOrders(runs: MeasuredRun[], axis: SweepAxis, measure: ErrorMeasure = 'error'): OrderFit[] {
  const along = runs.filter(({ point }) => typeof valueAt(point, axis.name) === 'number');
  if (along.length === 0) return [];
  const predict = orderPredictor(along[0].spec.problem.model, axis);
  return groupBy(along, ({ choice, point }) => [choice, withoutAxis(point, axis.name)])
    .sort(([a], [b]) => a.choice - b.choice)
    .map((line) => {
      const [{ choice, label, point, spec }] = line;
      return {
        choice,
        label,
        point: withoutAxis(point, axis.name),
        labelledPoint: labelledPoint({ point: withoutAxis(point, axis.name), spec }),
        scheme: spec.scheme,
        axis: axis.name,
        ...fitErrors(line, (run) => run.point[axis.name] as number, measure),
        predicted: predict(line),
      };
    });
}

/** The fits of the error at the end, each with the law of the max error beside it. */
export function fitBothOrders(
  runs: MeasuredRun[],
  axis: SweepAxis,
): (OrderFit & { ofMaxError?: PowerLaw })[] {
  const others = fitOrders(runs, axis, 'maxError');
  return fitOrders(runs, axis).map((fit, i) => ({ ...fit, ofMaxError: others[i].observed }));
}

/** What rounding alone can leave in a run, which may take far more steps than its reference. */
function roundOffOf({ cost, slow, final }: RunResult, measure: ErrorMeasure): number {
  const size = measure === 'maxError' ? 1 : slow.reduce((norm, name) => Math.hypot(norm, final[name]), 0);
  return roundOffAfter(cost.steps) * size;
}

export function fitErrors(
  runs: MeasuredRun[],
  valueOf: (run: MeasuredRun) => number,
  measure: ErrorMeasure = 'error',
): Pick<OrderFit, 'points' | 'observed'> {
  const points = runs
    .flatMap((run) => {
      const error = errorIn(run.error, measure);
      if (!error) return [];
      const fitted =
        Number.isFinite(error.value) &&
        error.value > FLOOR_MARGIN * Math.max(error.uncertainty, roundOffOf(run.result, measure));
      return [{ value: valueOf(run), error: error.value, fitted }];
    })
    .sort((a, b) => a.value - b.value);
  const above = points.filter(({ fitted }) => fitted);
  return { points, observed: fitPowerLaw(above.map(({ value, error }) => [value, error])) };
}

/** `2.01`. */
export function formatSlope(law: PowerLaw | undefined): string {
  return law ? law.slope.toFixed(2).replace(/^-(0\.00)$/, '$1') : NO_VALUE;
}
