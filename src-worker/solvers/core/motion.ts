import { perKernels } from '../../compile/kernels.js';
import { SchurComplement } from '../../linalg/schur-complement.js';

/**
 * Takes the constrained variables out of a Jacobian. Only then do its eigenvalues mean anything, since the sign and the
 * size of a constraint are arbitrary.
 */
export const motionOf = perKernels((kernels, part: 'fast' | 'all') => {
  const { slowCount, differentialCount } = kernels.system;
  return new SchurComplement(
    kernels.jacobian(part).pattern,
    differentialCount - (part === 'fast' ? slowCount : 0),
  );
});
