/** The two errors by which runs can be ranked. */
import { NO_VALUE, withoutPlus } from '../base/format.js';
import type { MeasuredError } from '../run/errors.js';

/** Named as in JSON. */
export const ERROR_MEASURES = {
  maxError: {
    title: 'Max error',
    axis: 'Max error, relative',
    meaning:
      'The largest error of any stored variable over the samples after the initial layer, as a share of that variable’s largest size.',
  },
  error: {
    title: 'End error',
    axis: 'Error at the end time',
    meaning: 'The ℓ² distance of the slow variables from the reference at the end time.',
  },
};
export type ErrorMeasure = keyof typeof ERROR_MEASURES;

export const NEW_RANKING: ErrorMeasure = 'maxError';

/** An experiment that names no error dates from when there was only one. */
export const rankingOf = ({ rankBy }: { rankBy?: ErrorMeasure }): ErrorMeasure => rankBy ?? 'error';

/** One error of a run, beside the reference's own. */
export interface ErrorValue {
  value: number;
  uncertainty: number;
  belowReference: boolean;
}

export function errorIn(error: MeasuredError | undefined, measure: ErrorMeasure): ErrorValue | undefined {
  if (!error) return undefined;
  const [value, uncertainty, belowReference] =
    measure === 'error'
      ? [error.final, error.uncertainty, error.belowReference]
      : [error.maxError, error.maxErrorUncertainty, error.maxErrorBelowReference];
  return value === undefined ? undefined : { value, uncertainty, belowReference };
}

/** Runs that store no variable have only the error at the end. */
export function availableMeasure(runs: { error?: MeasuredError }[], wanted: ErrorMeasure): ErrorMeasure {
  const has = (measure: ErrorMeasure): boolean => runs.some(({ error }) => errorIn(error, measure));
  return has('error') && !has(wanted) ? 'error' : wanted;
}

/** `1.4e-5`, or `< 3e-13` for an error that the reference is too coarse to measure. */
export function formatError(error: ErrorValue | undefined): string {
  if (!error || !Number.isFinite(error.value)) return NO_VALUE;
  if (error.belowReference) return `< ${roundUpToOneDigit(error.uncertainty)}`;
  return error.value === 0 ? '0' : withoutPlus(error.value.toExponential(1));
}

// Rounding a bound down would claim more than is known.
function roundUpToOneDigit(bound: number): string {
  const nearest = bound.toExponential(0);
  if (Number(nearest) >= bound) return withoutPlus(nearest);
  const [digit, exponent] = nearest.split('e');
  return withoutPlus(Number(`${Number(digit) + 1}e${exponent}`).toExponential(0));
}
