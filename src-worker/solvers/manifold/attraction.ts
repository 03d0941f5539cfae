import type { Kernels, Jacobian } from '../../compile/kernels.js';
import { decayRate, discBound } from '../../linalg/spectrum.js';
import type { SchurComplement } from '../../linalg/schur-complement.js';
import { PRECISION } from '../../linalg/vectors.js';
import type { Pattern } from '../../system/jacobian.js';
import { hasFastMotion, type System } from '../../system/system.js';
import { motionOf } from '../core/motion.js';
import { loadState } from './manifold.js';

/** The attraction of constraints alone: faster than the time can resolve, but finite, so that it can set scales. */
const instantRate = ({ start, end }: System): number => 1 / (PRECISION * (end - start));

/** The paper's β at one point: the slowest rate at which the fast variables return to the given values. */
export function attraction(kernels: Kernels, point: Float64Array, fast: Float64Array): number {
  const jacobian = kernels.jacobian('fast');
  loadState(kernels, point, fast);
  kernels.differentiate(jacobian);
  if (!hasFastMotion(kernels.system)) return instantRate(kernels.system);
  const motion = motionOf(kernels, 'fast');
  return decayRate(motion.pattern, motion.of(jacobian.values));
}

/** Eigenvalues are computed again when a row has changed by this share, and after this many looks. */
const [MAX_CHANGE, MAX_LOOKS] = [0.2, 24];
/** Steps need only the sign and the size of β, and an estimate that is too low errs on the safe side. */
const ROUGH_SHARE = 0.25;
/** Rough nanoseconds that eigenvalues take, per row. */
const EIGENVALUE_WORK = 3000;

/** Follows the rate β at which the fast variables return to their manifold, cheaply enough for every step. */
export class AttractionWatch {
  rate = NaN;
  /** Rough nanoseconds that the last look took. */
  work = NaN;
  private readonly bound = new Float64Array(1);
  private readonly seen: Float64Array;
  private seenRate = NaN;
  private looks = MAX_LOOKS;
  private readonly jacobian: Jacobian;
  private readonly motion: SchurComplement;

  constructor(private readonly kernels: Kernels) {
    this.jacobian = kernels.jacobian('fast');
    this.motion = motionOf(kernels, 'fast');
    this.seen = new Float64Array(this.motion.pattern.columns.length);
  }

  /** Reads the Jacobian as it was last evaluated. */
  look(): void {
    const { pattern } = this.motion;
    if (pattern.size === 0) {
      this.rate = instantRate(this.kernels.system);
      this.work = 0;
      return;
    }
    const values = this.motion.of(this.jacobian.values);
    this.work = 2 * values.length;
    if (discBound(pattern, values, this.bound, ROUGH_SHARE)) {
      this.rate = this.bound[0];
      return;
    }
    if (this.looks++ >= MAX_LOOKS || this.hasChanged(pattern, values)) {
      this.seenRate = decayRate(pattern, values);
      this.seen.set(values);
      this.looks = 0;
      this.work += EIGENVALUE_WORK * pattern.size;
    }
    this.rate = this.seenRate;
  }

  private hasChanged(pattern: Pattern, values: Float64Array): boolean {
    for (let row = 0; row < pattern.size; row++) {
      let change = 0;
      let size = 0;
      for (let at = pattern.rowStart[row]; at < pattern.rowStart[row + 1]; at++) {
        change += Math.abs(values[at] - this.seen[at]);
        size += Math.abs(this.seen[at]);
      }
      // The diagonal alone can decide the sign, however small its units make it beside the rest.
      const own = pattern.diagonal[row];
      if (change > MAX_CHANGE * size) return true;
      if (
        Math.abs(values[own] - this.seen[own]) >
        MAX_CHANGE * Math.max(Math.abs(this.seen[own]), this.seenRate)
      )
        return true;
    }
    return false;
  }
}
