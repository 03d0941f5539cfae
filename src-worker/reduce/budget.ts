/** A check is bounded by counts and never by the clock, so that its answer is the same on every machine. */
import type { Kernels } from '../compile/kernels.js';
import type { Budget } from '../run/pass.js';
import type { Finding } from './types.js';

/** The arithmetic allowed to one solve. */
const MAX_OPERATIONS = 3e9;
/** What a solver spends around one evaluation of the rates: a fixed part, and a part for each variable. */
const [OVERHEAD, OVERHEAD_PER_VARIABLE] = [100, 10];

export function solveBudget(kernels: Kernels): Budget {
  const { size, columns } = kernels.jacobian('all').pattern;
  const evaluation = kernels.ratesWork + OVERHEAD + OVERHEAD_PER_VARIABLE * size;
  // Exact in order for a banded and for a dense matrix.
  const factorization = columns.length ** 2 / size / 3;
  return ({ fEvals, gEvals, factorizations }) =>
    (fEvals + gEvals) * evaluation + factorizations * factorization <= MAX_OPERATIONS;
}

/** Work that ran out says nothing against the model. */
export const undetermined = (reason: string): Omit<Finding, 'topic'> => ({
  verdict: 'doubtful',
  undetermined: true,
  text: `It is not determined: ${reason}`,
});
