import type { SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { PaceMonitor } from '../../monitors/pace.js';
import { Imex } from '../../solvers/full/imex.js';
import { adaptiveMethod, type AdaptiveSolve } from './adaptive.js';
import type { Method } from './method.js';

/** Accuracy alone keeps |λ|Δt in the slow variables below this, about half of what stability allows. */
const HELD_BACK = 2;

const imex: AdaptiveSolve = (kernels, scale) => {
  const stepper = new Imex(kernels, scale);
  return { stepper, monitors: () => [new PaceMonitor(kernels.system, stepper, HELD_BACK)] };
};

export const prepareImex = (kernels: Kernels, _: unknown, given: SchemeSettings): Method =>
  adaptiveMethod(kernels, given, imex);
