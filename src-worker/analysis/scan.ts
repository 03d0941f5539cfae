/** A scan is a sweep with measures. Its answer is a number for each run, so it need not keep their curves. */
import { formatNumber, NO_VALUE } from '../base/format.js';
import { rmsMeasures } from '../base/residuals.js';
import type { Problem } from '../base/types.js';
import type { MeasureError } from '../run/errors.js';
import type { DataFile } from './data/observations.js';
import { formatError } from './error-measure.js';
import type { MeasuredRun } from './measured-run.js';
import type { Sweep } from './sweep.js';

const DIGITS = 6;
/** Nobody reads more rows than this, so a larger scan is summed up or drawn. */
export const MAX_SCAN_ROWS = 250;

export const measureNamesOf = ({ measures = {}, observations }: Partial<Problem> = {}): string[] => [
  ...rmsMeasures(observations).map(([name]) => name),
  ...Object.keys(measures),
];

export const isScan = (setUp: Pick<Problem, 'measures'> & { sweeps?: Sweep[]; data?: DataFile }): boolean =>
  (measureNamesOf(setUp).length > 0 || !!setUp.data) && (setUp.sweeps?.length ?? 0) > 0;

/** NaN where the run has no such value. */
export function measureOf({ result: { measures = {} } }: Pick<MeasuredRun, 'result'>, name: string): number {
  return Object.hasOwn(measures, name) ? measures[name] : NaN;
}

export function errorOfMeasure(
  { error }: Pick<MeasuredRun, 'error'>,
  name: string,
): MeasureError | undefined {
  return error?.measures && Object.hasOwn(error.measures, name) ? error.measures[name] : undefined;
}

export const formatMeasure = (value: number): string =>
  Number.isNaN(value) ? NO_VALUE : formatNumber(value, DIGITS);

/** Says so where only one of the run and the reference has a value. */
export function formatMeasureError(found: MeasureError | undefined): string {
  if (found?.error === Infinity) return Number.isNaN(found.reference) ? 'spurious' : 'missed';
  const { error = NaN, uncertainty = 0 } = found ?? {};
  return Number.isInteger(error) && error < 1e4 && uncertainty === 0
    ? String(error)
    : formatError({ value: error, uncertainty, belowReference: error < uncertainty });
}
