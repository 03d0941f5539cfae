import { roundDown } from '../../base/format.js';
import type { Kernels } from '../../compile/kernels.js';
import { spectralRadius } from '../../linalg/spectrum.js';
import { ErrorScale } from '../core/error-scale.js';
import { NumericalFailure } from '../core/stepper.js';
import { surveyBudget } from '../hmm/survey.js';
import { Radau } from './radau.js';

/** RK4 is stable up to |λ|Δt = 2.78; at this value it also follows the fastest transient. */
const RESOLVED = 0.5;
/** RK4 needs about this many steps for each step of Radau's ninth order. */
const STEPS_PER_RADAU_STEP = 10;

/** A model is stiff where stability asks for this many times more steps than accuracy. */
const STIFFNESS_RATIO = 100;

/** A step at which RK4 is stable and accurate on the full system, from a rough implicit solve, and whether stiffness has set it. */
export function stableStep(kernels: Kernels): { dt: number; isStiff: boolean } {
  const { start, end, size } = kernels.system;
  const radau = new Radau(kernels, new ErrorScale(kernels, 1e-5));
  const jacobian = kernels.jacobian('all');
  let [radius, steps] = [0, 0];
  try {
    for (; steps < surveyBudget(size) && radau.time < end - start; steps++) {
      kernels.state.set([...radau.state, start + radau.time]);
      kernels.differentiate(jacobian);
      radius = Math.max(radius, spectralRadius(jacobian.pattern, jacobian.values));
      radau.step();
    }
  } catch (error) {
    // The run will meet the same failure, and report it.
    if (!(error instanceof NumericalFailure)) throw error;
    return { dt: roundDown((end - start) / 1e4), isStiff: false };
  }
  const accurate = Math.min(radau.time / steps / STEPS_PER_RADAU_STEP, (end - start) / 100);
  const stable = RESOLVED / radius;
  return { dt: roundDown(Math.min(stable, accurate)), isStiff: STIFFNESS_RATIO * stable < accurate };
}
