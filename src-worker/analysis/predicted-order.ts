/** The orders that the paper's theorems give, for the sweeps that they cover. */
import { parseModel } from '../language/model.js';
import type { Model } from '../language/syntax.js';
import { parseScheme } from '../run/schemes.js';
import { MACRO_METHOD } from '../solvers/core/runge-kutta.js';
import type { MeasuredRun } from './measured-run.js';
import { fitPowerLaw } from './power-law.js';
import type { SweepAxis } from './sweep.js';

export interface Prediction {
  order: number;
  /** A sentence on when the order holds. It is the same for all schemes of a sweep. */
  condition: string;
}

const CONDITIONS = {
  fixedSpan:
    'Over a fixed span the theory bounds the error by order K+L+1 in ε. It shows once ε is small, while the errors of Δt, η and the micro-solver are smaller still.',
  longSpan:
    'Over a span of 1/ε the error may grow linearly with time, which leaves order K+L in ε. A damped slow flow keeps K+L+1; for an unstable one there is no bound.',
  step: 'RK4 has order 4 in Δt, and extrapolation of degree m has order m+1. A reduced scheme shows it only above its modelling error, which Δt does not change.',
};
const USUAL_NAMES = ['eps', 'epsilon', 'ε'];
/** A span that is fixed, or 1/ε, fits its exponent to round-off, so any small value serves. */
const EXPONENT_TOLERANCE = 0.01;

/** Gives the prediction for the runs of one scheme along the axis; none where there is no theory. */
export function orderPredictor(
  model: string,
  axis: SweepAxis,
): (line: MeasuredRun[]) => Prediction | undefined {
  if (axis.setting === 'dt') return orderInStep;
  const isEpsilon = !axis.setting && isSmallParameter(parseModel(model), axis.name);
  return (line) => (isEpsilon ? orderInEpsilon(line, axis.name) : undefined);
}

function orderInStep([{ result }]: MeasuredRun[]): Prediction {
  const degrees = [result.settings.degree ?? []].flat();
  return {
    order: Math.min(MACRO_METHOD.order, ...degrees.map((degree) => degree + 1)),
    condition: CONDITIONS.step,
  };
}

function orderInEpsilon(line: MeasuredRun[], name: string): Prediction | undefined {
  const scheme = parseScheme(line[0].spec.scheme);
  const span = fitPowerLaw(
    line.map(({ point, result }) => [point[name] as number, result.tEnd - result.tStart]),
  );
  if (!scheme.row.members || !span) return undefined;
  const order = scheme.base + scheme.levels + 1;
  if (Math.abs(span.slope) < EXPONENT_TOLERANCE) return { order, condition: CONDITIONS.fixedSpan };
  if (Math.abs(span.slope + 1) < EXPONENT_TOLERANCE)
    return { order: order - 1, condition: CONDITIONS.longSpan };
  return undefined;
}

/** ε is the factor before every fast derivative. Where the model has no such factor, only its name tells. */
function isSmallParameter({ equations }: Model, name: string): boolean {
  const factors = [...equations.values()].flat().flatMap((rate) => ('factor' in rate && rate.factor) || []);
  if (factors.length === 0) return USUAL_NAMES.includes(name);
  return factors.every((factor) => factor.kind === 'name' && factor.name === name);
}
