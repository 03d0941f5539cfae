import { guideWarnings } from '../analysis/guide-warnings.js';
import { completeSettings } from '../analysis/guide.js';
import type { Kernels } from '../compile/kernels.js';
import type { HmmScheme, Scheme } from '../model/scheme.js';
import type { SchemeSettings } from '../run/types.js';
import { Auto } from './auto/auto.js';
import { FullRk4 } from './full/full-rk4.js';
import { ErrorScale } from './full/error-scale.js';
import { Radau } from './full/radau.js';
import { Rk8 } from './full/rk8.js';
import { stableStep } from './full/stable-step.js';
import { Hmm } from './hmm/hmm.js';
import { surveyReduction } from './hmm/pilot.js';
import { HmmPlan } from './hmm/plan.js';
import type { Method, Stepper } from './stepper.js';
import { watched } from './switches/switching.js';

const DEFAULT_TOLERANCE = 1e-8;
const ADAPTIVE_SOLVERS = { auto: Auto, rk8: Rk8, radau: Radau };

/** Such a scheme solves the frozen system, and stops at its switches. */
export const isAdaptive = ({ kind }: Scheme): boolean => kind in ADAPTIVE_SOLVERS;

/** Chooses what the settings leave open. Like compiling, that is not part of a run's time. */
export function prepareMethod(kernels: Kernels, scheme: Scheme, given: SchemeSettings): Method {
  switch (scheme.kind) {
    case 'hmm':
      return prepareHmm(kernels, scheme, given);
    case 'rk4': {
      const { dt = stableStep(kernels) } = given;
      return { settings: { dt }, warnings: [], start: () => new FullRk4(kernels, dt) };
    }
    default: {
      const { tol = DEFAULT_TOLERANCE } = given;
      const Solver = ADAPTIVE_SOLVERS[scheme.kind];
      const start = (): Stepper => watched(kernels, new Solver(kernels, new ErrorScale(kernels, tol)));
      return { settings: { tol }, warnings: [], start };
    }
  }
}

function prepareHmm(kernels: Kernels, scheme: HmmScheme, given: SchemeSettings): Method {
  const span = kernels.system.end - kernels.system.start;
  const { scales } = surveyReduction(kernels);
  const settings = completeSettings(scheme, given, scales, span);
  const plan = new HmmPlan(kernels, scheme, settings, scales);
  return {
    settings,
    warnings: guideWarnings(scheme, given, settings, scales, span),
    start: () => new Hmm(plan),
  };
}
