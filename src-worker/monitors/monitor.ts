import type { Diagnostic } from '../base/types.js';
import type { Breakdown, Stepper } from '../solvers/core/stepper.js';

/**
 * Watches a solve for one kind of trouble, and never disturbs it. The driver holds the monitors itself, so nothing that
 * wraps a stepper can lose their findings.
 */
export interface Monitor {
  /** Called after every step, with the clock stopped. It may throw a `NumericalFailure`. */
  inspect?(stepper: Stepper): void;
  /** Why the stepper could not go on. The first monitor with an answer is heard. */
  explain?(breakdown: Breakdown): Diagnostic | undefined;
  /** `hasFinished` is false for a solve that failed or was cancelled. */
  warnings?(hasFinished: boolean): Diagnostic[];
  /** Variables lost under the tolerance's floor that turned out to matter. A solve that follows them may do better. */
  readonly lost?: number[];
}
