/** Solves one problem again and again, with the tolerance or the step varied around that of a run. */
import { InputError } from '../base/input-error.js';
import type { ReferenceResult, RunHooks, RunResult, RunSpec } from '../base/types.js';
import { timedSolve } from '../run/timing.js';
import { ERROR_MEASURES, errorIn, type ErrorMeasure } from './error-measure.js';
import { measureError } from '../run/errors.js';
import { outlineOf } from './outline.js';
import {
  boundOf,
  variedSetting,
  type WorkCurve,
  type WorkCurveResult,
  type WorkPoint,
} from './work-curve.js';

export interface WorkCurveRequest {
  spec: RunSpec;
  /** The result of `spec`, which is the first point. */
  run: RunResult;
  reference: ReferenceResult;
}

/** From one solve to the next. The tightest tolerance is the reference's. */
const SPACING = {
  tol: { factor: 10, loosest: 1e-2, tightest: 1e-13 },
  dt: { factor: 2, loosest: Infinity, tightest: 0 },
};
const MAX_SOLVES_EACH_WAY = 12;
const MAX_FAILURES = 3;
/** Each way, a curve may take this long, or this many times as long as the reference's solve. */
const [MIN_BUDGET_SECONDS, BUDGET_IN_REFERENCES] = [10, 30];
/** A max error above this is no solution, and its cost is that of following another trajectory. */
const USELESS_ERROR = 0.1;
/** An error that falls by less than this over two halvings of the step is at its floor. Order 1 would give 4. */
const FLOOR_FACTOR = 1.5;

const MEASURES = Object.keys(ERROR_MEASURES) as ErrorMeasure[];
const now = (): number => performance.now() / 1000;
const isUseless = ({ errors }: WorkPoint): boolean => (errors.maxError?.value ?? 0) > USELESS_ERROR;

function pointOf(value: number, result: RunResult, reference: ReferenceResult): WorkPoint | undefined {
  if (result.status !== 'ok') return undefined;
  const measured = measureError(result, reference);
  const errors = MEASURES.flatMap((measure) => {
    const error = errorIn(measured, measure);
    return error ? [[measure, error] as const] : [];
  });
  if (!errors.every(([, error]) => Number.isFinite(boundOf(error)))) return undefined;
  return { value, cost: result.cost, noisyTime: result.noisyTime, errors: Object.fromEntries(errors) };
}

/** A tolerance can be without effect for decades, while stability limits the step, so only a step shows a floor early. */
function isAtFloor({ setting, points }: Omit<WorkCurve, 'end'>): boolean {
  const last = points.slice(-3);
  return (
    last.length > 0 &&
    MEASURES.every((measure) => {
      const errors = last.flatMap(({ errors }) => errors[measure] ?? []);
      if (errors.at(-1)?.belowReference ?? true) return true;
      const bounds = errors.map(boundOf);
      return setting === 'dt' && last.length === 3 && Math.max(...bounds) < FLOOR_FACTOR * bounds[2];
    })
  );
}

/** The curve does not depend on a target, so one serves for all. */
export function traceWorkCurve(
  { spec, run, reference }: WorkCurveRequest,
  hooks: RunHooks = {},
  budgetSeconds = Math.max(MIN_BUDGET_SECONDS, BUDGET_IN_REFERENCES * reference.cost.seconds),
): WorkCurveResult {
  const setting = variedSetting(spec);
  const { factor, loosest, tightest } = SPACING[setting];
  const start = run.settings[setting] ?? NaN;
  const points = [pointOf(start, run, reference) ?? []].flat();
  const began = now();

  function solveAt(value: number, deadline: number): WorkPoint | 'failed' | 'work-limit' {
    const isCancelled = (): boolean => now() >= deadline || !!hooks.isCancelled?.();
    if (isCancelled()) return 'work-limit';
    hooks.onProgress?.((now() - began) / (2 * budgetSeconds));
    try {
      const varied = { ...spec, settings: { ...spec.settings, [setting]: value }, maxTracePoints: 0 };
      const result = timedSolve(varied, { isCancelled });
      return result.status === 'cancelled' ? 'work-limit' : (pointOf(value, result, reference) ?? 'failed');
    } catch (error) {
      if (error instanceof InputError) return 'failed';
      throw error;
    }
  }

  const valueAt = (steps: number): number => Number((start * factor ** steps).toPrecision(12));

  function loosen(): void {
    for (let steps = 1; steps <= MAX_SOLVES_EACH_WAY && valueAt(steps) <= loosest; steps++) {
      if (points.length === 0 || isUseless(points[0])) return;
      const point = solveAt(valueAt(steps), began + budgetSeconds);
      if (typeof point === 'string' || isUseless(point)) return;
      points.unshift(point);
    }
  }

  function tighten(): WorkCurve['end'] {
    const deadline = now() + budgetSeconds;
    let failures = 0;
    for (let steps = 1; !isAtFloor({ setting, points }) && valueAt(-steps) >= tightest; steps++) {
      if (steps > MAX_SOLVES_EACH_WAY) return 'work-limit';
      const point = solveAt(valueAt(-steps), deadline);
      if (point === 'work-limit') return point;
      failures = point === 'failed' ? failures + 1 : 0;
      if (failures === MAX_FAILURES) break;
      if (point !== 'failed') points.push(point);
    }
    return failures > 0 || points.length === 0 ? 'failed' : 'floor';
  }

  loosen();
  const end = tighten();
  const { series, failure: _failure, levels: _levels, ...summary } = outlineOf(run);
  const stored = { ...summary, series: { ...series, times: new Float64Array(0) } };
  if (hooks.isCancelled?.()) return { ...stored, status: 'cancelled' };
  return { ...stored, status: 'ok', curve: { setting, points, end } };
}
