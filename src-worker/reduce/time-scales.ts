import { eigenvalues } from '../linalg/eigenvalues.js';
import { denseBlock } from '../linalg/spectrum.js';
import { ownRates } from '../splits/separation.js';
import type { Linearisations } from '../splits/trajectory.js';

/** Larger models show their variables' own rates, in place of eigenvalues. */
const MAX_DENSE_SIZE = 40;
/** More could not be told apart in one chart. */
const MAX_CURVES = 16;
/** Slower modes, such as that of a conserved total, are left out. */
const MAX_SPANS = 1e3;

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
