import type { Kernels } from '../../compile/kernels.js';
import { decayRate } from '../../linalg/spectrum.js';
import { loadState } from './manifold.js';

/** The paper's β at one point: the slowest rate at which the fast variables return to the given values. */
export function attraction(kernels: Kernels, point: Float64Array, fast: Float64Array): number {
  const jacobian = kernels.jacobian('fast');
  loadState(kernels, point, fast);
  kernels.differentiate(jacobian);
  return decayRate(jacobian.pattern, jacobian.values);
}
