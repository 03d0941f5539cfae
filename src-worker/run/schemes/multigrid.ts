/** The schemes that reduce to a tolerance, and hand over to the full system where they cannot. */
import type { Diagnostic, SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { LevelMonitor } from '../../monitors/levels.js';
import { PaceMonitor } from '../../monitors/pace.js';
import { Auto } from '../../solvers/auto/auto.js';
import { Handover } from '../../solvers/auto/handover.js';
import { Mgt, trialWorkOf, type FixedOrders } from '../../solvers/mgt/mgt.js';
import { adaptiveMethod, radau, rk8, type AdaptiveSolve } from './adaptive.js';
import type { Method } from './method.js';

const multigrid =
  (competes: boolean, fixed?: FixedOrders): AdaptiveSolve =>
  (kernels, scale) => {
    const { system } = kernels;
    const other = new Auto(kernels, scale, competes);
    const trialWork = competes ? trialWorkOf(kernels) : undefined;
    const stepper = new Handover(kernels, other, () => new Mgt(kernels, scale, fixed), trialWork);
    const levels = new LevelMonitor(system, scale, stepper, !competes);
    return {
      stepper,
      monitors: () => [new PaceMonitor(system), levels],
      report: () => levels.report(),
      ...(fixed && { exceedsTolerance: true }),
    };
  };

export const prepareAuto = (kernels: Kernels, _: unknown, given: SchemeSettings): Method =>
  adaptiveMethod(
    kernels,
    given,
    multigrid(true),
    kernels.system.constraints.length > 0 ? [radau] : [radau, rk8],
  );

const NO_SPLIT: Diagnostic = {
  kind: 'separation',
  cause: 'No fast variables or reactions were found, so the run solved the full system, to the tolerance.',
  remedy: 'Check the model to see its time scales, or use auto.',
};

export function prepareMgt(kernels: Kernels, _: unknown, given: SchemeSettings): Method {
  const { slowCount, size } = kernels.system;
  return slowCount < size
    ? adaptiveMethod(kernels, given, multigrid(false))
    : { ...prepareAuto(kernels, _, given), warnings: [NO_SPLIT] };
}

export const prepareFixedMgt = (kernels: Kernels, orders: FixedOrders, given: SchemeSettings): Method =>
  adaptiveMethod(kernels, given, multigrid(false, orders));
