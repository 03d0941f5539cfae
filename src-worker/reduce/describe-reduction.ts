import type { Reduction } from '../base/types.js';
import { formatNumber, listNames } from '../base/format.js';

const REASONS: Record<Reduction['reason'], string> = {
  layer: 'while the fast variables settled',
  repelling: 'where the fast variables are not attracting',
  separation: 'where the scales are too close for this tolerance',
  cheaper: 'where that is cheaper',
  'no-fast-variables': 'as the model names no fast variables',
};

/** Never rounded to all or nothing. */
function percent(share: number): string {
  if (share > 0.999) return 'over 99.9 %';
  return share < 0.001 ? 'under 0.1 %' : `${formatNumber(100 * share, share > 0.99 ? 3 : 2)} %`;
}

/** What `auto` did over many runs, to follow its name. */
export function describeReductions(all: Reduction[]): string {
  const max = (of: (reduction: Reduction) => number): number =>
    all.reduce((top, one) => Math.max(top, of(one)), -Infinity);
  const [least, most] = [-max(({ share }) => -share), max(({ share }) => share)];
  if (most === 0) return 'solved the full system throughout.';
  const shares = new Set([least, most].map((share) => (share === 0 ? 'none' : percent(share))));
  const error = formatNumber(
    max(({ modellingError }) => modellingError),
    1,
  );
  return `was reduced for ${[...shares].join(' to ')} of the time, with orders up to ${max(({ order }) => order)} and a modelling error of at most ${error} a step. --json gives each run's.`;
}

/** What `auto` did, to follow its name. */
export function describeReduction({ share, order, modellingError, reason, fast }: Reduction): string {
  if (share === 0) {
    const why =
      reason === 'layer' ? 'as the fast variables did not settle' : REASONS[reason].replace(/^where/, 'as');
    return `solved the full system throughout, ${why}.`;
  }
  const error =
    modellingError > 0 ? ` and a modelling error of at most ${formatNumber(modellingError, 1)} a step` : '';
  return `was reduced for ${percent(share)} of the time, with orders up to ${order}${error}. It solved the full system ${REASONS[reason]}.${fast ? ` It took ${listNames(fast)} as fast.` : ''}`;
}
