import { perKernels } from '../../compile/kernels.js';

/**
 * Solves g(x, y) / E = drift for y, in place: the kernels' state holds x, the time and a guess for y.
 * The drift is zero for Γ₀, and ∇Γⱼ·Fⱼ for Γⱼ₊₁.
 */
export interface MicroSolver {
  /** Whether the result is the root itself, rather than something that still depends on the guess. */
  readonly converges: boolean;
  /** False if it finds no root. */
  solve(): boolean;
}

export const DRIFT = 'drift';

/** The right side of the micro-problem, laid out like the state. */
export const driftOf = perKernels(({ workspace, system }) => workspace.numbers(system.size));
