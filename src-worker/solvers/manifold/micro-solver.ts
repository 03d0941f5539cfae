import { perKernels, type Jacobian, type Kernels } from '../../compile/kernels.js';
import { LinearSystem } from '../core/linear-system.js';

/**
 * Solves g(x, y) / E = drift for y, in place: the kernels' state holds x, the time and a guess for y.
 * The drift is zero for Γ₀, and ∇Γⱼ·Fⱼ for Γⱼ₊₁. A constraint has E = 0, so its drift stays zero.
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

/** Linear solves with ∂g/∂y. Its vectors are laid out like the state. */
export class FastSystem extends LinearSystem {
  readonly jacobian: Jacobian;

  constructor(private readonly kernels: Kernels) {
    const jacobian = kernels.jacobian('fast');
    super(kernels, jacobian, kernels.system.slowCount);
    this.jacobian = jacobian;
  }

  /** Factors at the kernels' state. False for a singular matrix. */
  linearise(): boolean {
    this.kernels.differentiate(this.jacobian);
    this.kernels.counts.factorizations++;
    return this.factor();
  }
}
