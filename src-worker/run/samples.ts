import { formatCount } from '../base/format.js';
import { InputError } from '../base/input-error.js';

export const USUAL_SAMPLES = 1001;
/** Large models get fewer samples by default, so that a result stays near this many values. */
const USUAL_VALUES = 500_000;
const MAX_VALUES = 20_000_000;

/** How many output points a run has. */
export function sampleCount(columns: number, wanted?: number): number {
  if (wanted === undefined)
    return Math.max(2, Math.min(USUAL_SAMPLES, 1 + Math.floor(USUAL_VALUES / columns)));
  if (!Number.isSafeInteger(wanted) || wanted < 2)
    throw new InputError('There must be at least 2 samples, the two ends, or none at all.');
  if (wanted * columns > MAX_VALUES) {
    throw new InputError(
      `${formatCount(wanted)} samples of ${formatCount(columns)} variables exceed the limit of ${formatCount(MAX_VALUES)} stored values. Ask for fewer.`,
    );
  }
  return wanted;
}
