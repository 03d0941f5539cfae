import type { Kernels } from '../compile/kernels.js';
import { eigenvalues } from '../linalg/eigenvalues.js';
import { denseBlock } from '../linalg/spectrum.js';
import { isNetwork, reactionDirections } from '../splits/directions.js';
import { participation, resolventsOf } from '../splits/fast-modes.js';
import { ownRates } from '../splits/separation.js';
import { thinned, type Linearisations } from '../splits/trajectory.js';
import { Network } from '../system/network/network.js';
import type { ModelCheck } from './types.js';

/** Larger models show their variables' own rates, in place of eigenvalues. */
const MAX_DENSE_SIZE = 100;
/** More could not be told apart in one chart. */
const MAX_CURVES = 16;
/** As many fast modes as have a colour of their own, at so many points, each by the reactions that have this share in it. */
const [MAX_EXPLAINED, EXPLAINED_POINTS, MIN_SHARE] = [8, 7, 0.1];
/** So near an eigenvalue, the resolvent is that one mode's. */
const NEAR = 1e-6;
/** Slower modes, such as that of a conserved total, are left out. */
const MAX_SPANS = 1e3;

/** 1/|λ| over time, the fastest first. Of many modes, the fastest and an even choice of the rest. */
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
    const spread = (size - 1 - MAX_EXPLAINED) / Math.max(1, count - 1 - MAX_EXPLAINED);
    const mode =
      curve <= MAX_EXPLAINED ? curve : MAX_EXPLAINED + Math.round((curve - MAX_EXPLAINED) * spread);
    return Float64Array.from(rates, (own) => (own[mode] * span * MAX_SPANS > 1 ? 1 / own[mode] : NaN));
  }).filter((scales) => 2 * scales.filter(Number.isFinite).length > scales.length);
}

/** The reactions that make each of the `count` fastest modes: their shares in its eigenvalue. An oscillation gets none. */
export function reactionsOfModes(
  kernels: Kernels,
  all: Linearisations,
  count: number,
): ModelCheck['modeReactions'] {
  const { system } = kernels;
  if (count === 0 || !isNetwork(system) || system.size > MAX_DENSE_SIZE) return [];
  const along = thinned(all, EXPLAINED_POINTS);
  const directions = reactionDirections(kernels, new Network(system.source.model), along);
  const spectra = along.values.map((values) =>
    eigenvalues(denseBlock(along.pattern, values, [...system.names.keys()])).sort(
      (a, b) => Math.hypot(b.real, b.imaginary) - Math.hypot(a.real, a.imaginary),
    ),
  );
  return Array.from({ length: Math.min(count, MAX_EXPLAINED) }, (_, mode) => {
    const totals = directions.map(() => 0);
    resolventsOf(
      along,
      spectra.map((own) => own[mode].real * (1 + NEAR)),
    ).forEach((resolvent, point) => {
      if (spectra[point][mode].imaginary !== 0) return;
      const parts = directions.map(({ gradients, column }) =>
        Math.abs(participation(resolvent, gradients[point], column)),
      );
      const sum = parts.reduce((a, b) => a + b, 0);
      parts.forEach((part, index) => (totals[index] += (along.shares[point] * part) / sum || 0));
    });
    return directions
      .map(({ reactions }, index) => ({
        name: reactions.map(({ title }) => title).join(', '),
        share: totals[index],
      }))
      .filter(({ share }) => share >= MIN_SHARE)
      .sort((a, b) => b.share - a.share);
  });
}
