import { formatNumber } from '../base/format.js';
import { eigenvalues } from '../linalg/eigenvalues.js';
import { denseBlock } from '../linalg/spectrum.js';
import { ownRates, type Linearisations } from './fast-variables.js';
import type { Finding, Split } from './types.js';

/** Larger models show their variables' own rates, in place of eigenvalues. */
const MAX_DENSE_SIZE = 40;
/** All of the time, but for round-off in the sum of the shares. */
const THROUGHOUT = 1 - 1e-9;
/** More could not be told apart in one chart. */
const MAX_CURVES = 16;
/** Slower modes, such as that of a conserved total, are left out. */
const MAX_SPANS = 1e3;
/** The separations from which a split is good, and from which it is worth a try. */
export const [GOOD_SPLIT, FAIR_SPLIT] = [10, 4];

/** 1/|λ| over time, the fastest first. Of many modes, an even choice. */
export function timeScalesOf({ pattern, values: all, span }: Linearisations): Float64Array[] {
  const { size } = pattern;
  const ratesAt = (values: Float64Array): Float64Array =>
    size > MAX_DENSE_SIZE
      ? ownRates(pattern, values)
      : Float64Array.from(
          eigenvalues(denseBlock(pattern, values, [...Array(size).keys()])),
          ({ real, imaginary }) => Math.hypot(real, imaginary),
        );
  const rates = all.map((values) => ratesAt(values).sort().reverse());
  const count = Math.min(size, MAX_CURVES);
  return Array.from({ length: count }, (_, curve) => {
    const mode = Math.round((curve * (size - 1)) / Math.max(1, count - 1));
    return Float64Array.from(rates, (own) => (own[mode] * span * MAX_SPANS > 1 ? 1 / own[mode] : NaN));
  }).filter((scales) => 2 * scales.filter(Number.isFinite).length > scales.length);
}

export function splitFinding(split: Split | undefined, isNamed: boolean): Finding {
  const topic = 'Fast variables';
  if (!split)
    return {
      topic,
      verdict: 'bad',
      text: 'There is no good split: the model has a single variable or family.',
    };
  const { fast, separation, share } = split;
  const names = new Intl.ListFormat('en-GB').format(fast);
  if (separation < FAIR_SPLIT) {
    const best =
      separation >= 1
        ? ` The best, with ${names} fast, separates the scales only by a factor of ${formatNumber(separation, 2)}.`
        : '';
    return {
      topic,
      verdict: 'bad',
      text: `There is no good split into fast and slow variables.${best} auto solves the full system.`,
    };
  }
  const when =
    share > THROUGHOUT ? ' throughout' : `, and holds for ${Math.floor(100 * share)} % of the time`;
  return {
    topic,
    verdict: separation >= GOOD_SPLIT ? 'good' : 'doubtful',
    text: `${isNamed ? `As named, ${names} ${fast.length > 1 ? 'are' : 'is'} the best choice` : `Take ${names} as fast`}. That separates the scales by a factor of about ${formatNumber(separation, 2)}${when}.`,
  };
}
