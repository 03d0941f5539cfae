import type { Jacobian } from '../../compile/kernels.js';

/** An entry may be this many times too large. */
const MOST_EXCESS = 10;

/**
 * Whether the Jacobian that a step has `used` is far larger than the one at its end, in an entry that counts. Newton's
 * corrections and the error estimate are both divided by it, so they look small however wrong the step is. That
 * happens where stiffness fades, and just after a root's argument has left zero.
 */
export function isOverstated(
  used: Float64Array,
  { pattern, values }: Jacobian,
  weights: Float64Array,
  step: number,
): boolean {
  const { size, rowStart, columns, diagonal } = pattern;
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
      const share = Math.abs(used[at]) / MOST_EXCESS;
      if (share <= Math.abs(values[at])) continue;
      const damping = 1 / step + Math.abs(values[diagonal[row]]);
      if (share * (weights[row] / weights[columns[at]]) > damping) return true;
    }
  }
  return false;
}
