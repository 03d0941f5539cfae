import type { Jacobian } from '../../compile/kernels.js';
import type { Noise } from '../core/noise.js';

/** An entry may be this many times too large. */
const MAX_EXCESS = 10;
/** An entry counts if it passes on this many allowed errors, or far fewer if it has also set the round-off allowed. */
const [MIN_EFFECT, MIN_EFFECT_ON_NOISE] = [10, 0.1];

/**
 * Whether the Jacobian that a step has `used` is far larger than the one at its end, in an entry that counts. Newton's
 * corrections and the error estimate are both divided by it, so they look small however wrong the step is. That
 * happens where stiffness fades, and just after a root's argument has left zero.
 */
export function isJacobianStale(
  used: Float64Array,
  { pattern, values }: Jacobian,
  weights: Float64Array,
  { step, isLinked, differentialCount }: Noise,
): boolean {
  const leastEffect = isLinked ? MIN_EFFECT_ON_NOISE : MIN_EFFECT;
  const { size, rowStart, columns, diagonal } = pattern;
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
      const entry = Math.abs(used[at]);
      if (entry <= MAX_EXCESS * Math.abs(values[at])) continue;
      const damping = (row < differentialCount ? 1 / step : 0) + Math.abs(values[diagonal[row]]);
      if (entry * (weights[row] / weights[columns[at]]) > leastEffect * damping) return true;
    }
  }
  return false;
}
