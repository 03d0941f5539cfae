/** The schemes that need only a tolerance. They solve the frozen system, and stop at its switches. */
import type { SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { BlowUpMonitor } from '../../monitors/blow-up.js';
import { GrowthMonitor } from '../../monitors/growth.js';
import { PaceMonitor } from '../../monitors/pace.js';
import { ErrorScale } from '../../solvers/core/error-scale.js';
import type { AdaptiveStepper } from '../../solvers/core/stepper.js';
import { withEvents } from '../../solvers/events/switching.js';
import { Radau } from '../../solvers/full/radau.js';
import { Rk8 } from '../../solvers/full/rk8.js';
import type { Method, Solve } from './method.js';

const DEFAULT_TOLERANCE = 1e-8;

/** Builds a solver, with the monitors and the report that are its own. */
export type AdaptiveSolve = (
  kernels: Kernels,
  scale: ErrorScale,
) => Solve & {
  stepper: AdaptiveStepper;
  /** Whether it makes errors that the tolerance does not bound, as a fixed order does. */
  exceedsTolerance?: boolean;
};

export function adaptiveMethod(
  { frozen: kernels }: Kernels,
  { tol = DEFAULT_TOLERANCE }: SchemeSettings,
  build: AdaptiveSolve,
  fallbacks: AdaptiveSolve[] = [],
  followed: number[] = [],
): Method {
  return {
    settings: { tol },
    warnings: [],
    start() {
      const {
        stepper: solver,
        monitors,
        report,
        exceedsTolerance,
      } = build(kernels, new ErrorScale(kernels, tol, followed));
      return {
        stepper: withEvents(kernels, solver),
        monitors: () => [
          new GrowthMonitor(kernels, solver, exceedsTolerance ? 1 : tol),
          new BlowUpMonitor(kernels, tol),
          ...monitors(),
        ],
        report,
      };
    },
    following(lost) {
      const all = [...new Set([...followed, ...lost])];
      return all.length > followed.length
        ? adaptiveMethod(kernels, { tol }, build, fallbacks, all)
        : undefined;
    },
    fallbacks: () => fallbacks.map((other) => adaptiveMethod(kernels, { tol }, other, [], followed)),
  };
}

export const radau: AdaptiveSolve = (kernels, scale) => ({
  stepper: new Radau(kernels, scale),
  monitors: () => [new PaceMonitor(kernels.system)],
});

export const rk8: AdaptiveSolve = (kernels, scale) => {
  const stepper = new Rk8(kernels, scale);
  return { stepper, monitors: () => [new PaceMonitor(kernels.system, stepper)] };
};

export const prepareRadau = (kernels: Kernels, _: unknown, given: SchemeSettings): Method =>
  adaptiveMethod(kernels, given, radau);

export const prepareRk8 = (kernels: Kernels, _: unknown, given: SchemeSettings): Method =>
  adaptiveMethod(kernels, given, rk8);
