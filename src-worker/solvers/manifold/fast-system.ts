import type { Jacobian, Kernels } from '../../compile/kernels.js';
import { LinearSystem } from '../core/linear-system.js';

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
