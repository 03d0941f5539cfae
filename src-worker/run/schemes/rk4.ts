import { roundDown } from '../../base/format.js';
import type { SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { spectralRadius } from '../../linalg/spectrum.js';
import { fullStepMonitor } from '../../monitors/fixed-step.js';
import { isTooLong, stiffnessAt } from '../../monitors/pace.js';
import { SwitchMonitor } from '../../monitors/switches.js';
import { MACRO_METHOD } from '../../solvers/core/runge-kutta.js';
import { NumericalFailure } from '../../solvers/core/stepper.js';
import { withSwitches } from '../../solvers/events/switching.js';
import { watchesFor } from '../../solvers/events/watches.js';
import { FixedToStop, fixedWithTimedSwitches } from '../../solvers/full/fixed.js';
import { Pilot, surveyBudget } from '../../solvers/pilot.js';
import type { Method, Solve } from './method.js';

/** RK4 is stable up to |λ|Δt = 2.78; at this value it also follows the fastest transient. */
const RESOLVED = 0.5;
/** At this tolerance of the pilot, RK4 needs about this many steps for each of Radau's. */
const [PILOT_TOLERANCE, STEPS_PER_PILOT_STEP] = [1e-5, 10];
/** A model is stiff where stability asks for this many times more steps than accuracy. */
const STIFFNESS_RATIO = 100;

export function prepareRk4(kernels: Kernels, _: unknown, given: SchemeSettings): Method {
  const { start, end } = kernels.system;
  const { dt, isStiff } = given.dt === undefined ? defaultStep(kernels) : { dt: given.dt, isStiff: false };
  const steps = (end - start) / dt;
  const refusal = (): never => {
    throw new NumericalFailure(stiffnessAt(start, dt, steps, '. To run rk4 all the same, give it a step'));
  };
  const isRefused = isStiff && isTooLong(steps, MACRO_METHOD.nodes.length * kernels.ratesWork);
  return {
    settings: { dt },
    warnings: [],
    hasPilot: given.dt === undefined,
    start() {
      const solve =
        kernels.system.events.length > 0 ? stoppingAtEvents(kernels.frozen, dt) : marching(kernels, dt);
      return isRefused ? { ...solve, monitors: () => [{ inspect: refusal }] } : solve;
    },
  };
}

/** It steps over a switch that depends on the variables, and so can follow a solution that slides along one. */
function marching(kernels: Kernels, dt: number): Solve {
  const stepper = fixedWithTimedSwitches(kernels, dt);
  return { stepper, monitors: () => [new SwitchMonitor(kernels), fullStepMonitor(kernels, stepper.steps)] };
}

function stoppingAtEvents(frozen: Kernels, dt: number): Solve {
  // Sets the modes for the start, since a fixed step takes its first slope at once.
  watchesFor(frozen);
  const solver = new FixedToStop(frozen, dt);
  return {
    stepper: withSwitches(frozen, solver),
    monitors: () => [new SwitchMonitor(frozen, 'pulses'), fullStepMonitor(frozen, solver.steps)],
  };
}

/** A step that is stable and accurate on the full system, and whether stiffness has set it. */
function defaultStep(kernels: Kernels): { dt: number; isStiff: boolean } {
  const { start, end, size } = kernels.system;
  const pilot = new Pilot(kernels, PILOT_TOLERANCE, surveyBudget(size));
  const { stepper } = pilot;
  const jacobian = kernels.frozen.jacobian('all');
  let radius = 0;
  while (pilot.canStep) {
    kernels.frozen.state.set([...stepper.state, start + stepper.time]);
    kernels.frozen.differentiate(jacobian);
    radius = Math.max(radius, spectralRadius(jacobian.pattern, jacobian.values));
    pilot.step();
  }
  // The run will meet the same trouble, and report it.
  if (pilot.trouble) return { dt: roundDown((end - start) / 1e4), isStiff: false };
  const accurate = Math.min(stepper.time / pilot.steps / STEPS_PER_PILOT_STEP, (end - start) / 100);
  const stable = RESOLVED / radius;
  return { dt: roundDown(Math.min(stable, accurate)), isStiff: STIFFNESS_RATIO * stable < accurate };
}
