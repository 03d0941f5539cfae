import { roundDown } from '../../base/format.js';
import type { SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { fullStepMonitor } from '../../monitors/fixed-step.js';
import { LayerMonitor } from '../../monitors/layer.js';
import { PaceMonitor } from '../../monitors/pace.js';
import { ReductionMonitor } from '../../monitors/reduction.js';
import { SwitchMonitor } from '../../monitors/switches.js';
import { ErrorScale } from '../../solvers/core/error-scale.js';
import { withSwitches } from '../../solvers/events/switching.js';
import { watchesFor } from '../../solvers/events/watches.js';
import { FixedFull } from '../../solvers/full/fixed.js';
import { Radau } from '../../solvers/full/radau.js';
import { guideWarnings } from '../../solvers/hmm/guide-warnings.js';
import { completeSettings } from '../../solvers/hmm/guide.js';
import { Hmm } from '../../solvers/hmm/hmm.js';
import { HmmPlan } from '../../solvers/hmm/plan.js';
import { surveyReduction } from '../../solvers/hmm/survey.js';
import { Layer } from '../../solvers/manifold/layer.js';
import { LayeredRun } from '../../solvers/manifold/layered-run.js';
import { hasFastMotion } from '../../system/system.js';
import type { SchemeInUse, Method } from './method.js';

/** A fixed step in the layer is followed down to round-off. */
const FIXED_LAYER_FLOOR = 1e-14;
/** Constraints alone leave no modelling error to set the step by. This share of the slow time scale leaves about 1e-9. */
const EXACT_STEP = 0.02;

export function prepareHmm({ frozen: kernels }: Kernels, scheme: SchemeInUse, given: SchemeSettings): Method {
  const { system } = kernels;
  const span = system.end - system.start;
  const { scales } = surveyReduction(kernels);
  const exactStep = hasFastMotion(system)
    ? undefined
    : roundDown(Math.min(EXACT_STEP * scales.slow, span / 100));
  const complete = completeSettings(scheme, { ...given, dt: given.dt ?? exactStep }, scales, span);
  const settings: SchemeSettings = Object.fromEntries(
    scheme
      .settingNames(complete)
      .map((name) => [name, complete[name]])
      .filter(([, value]) => value !== undefined),
  );
  const plan = new HmmPlan(kernels, scheme, settings, scales);
  const { layerDt } = settings;
  return {
    settings,
    warnings: hasFastMotion(system) ? guideWarnings(scheme, given, settings, scales, span) : [],
    hasPilot: true,
    start() {
      // Sets the modes for the start, since a fixed step takes its first slope at once.
      watchesFor(kernels);
      const fixed = layerDt === undefined ? undefined : new FixedFull(kernels, layerDt);
      const inLayer = fixed ?? new Radau(kernels, new ErrorScale(kernels, plan.layerTolerance));
      const floor = fixed ? FIXED_LAYER_FLOOR : plan.layerTolerance;
      const hmm = new Hmm(plan);
      const run = new LayeredRun(kernels, new Layer(kernels, inLayer, floor, plan.convergedManifold()), hmm);
      return {
        stepper: withSwitches(kernels, run),
        monitors: () => [
          new SwitchMonitor(kernels, 'pulses'),
          new LayerMonitor(
            system,
            run,
            fixed ? fullStepMonitor(kernels, fixed.steps) : new PaceMonitor(system),
            layerDt,
          ),
          new ReductionMonitor(plan, run, hmm),
        ],
        report: () => ({ layerEnd: run.layerEnd }),
      };
    },
  };
}
