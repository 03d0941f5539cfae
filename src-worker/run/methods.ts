import { guideWarnings } from '../solvers/hmm/guide-warnings.js';
import { completeSettings } from '../solvers/hmm/guide.js';
import type { Kernels } from '../compile/kernels.js';
import type { HmmScheme, Scheme } from './schemes.js';
import type { SchemeSettings } from '../base/types.js';
import { Auto } from '../solvers/auto/auto.js';
import { FullRk4 } from '../solvers/full/fixed.js';
import { ErrorScale } from '../solvers/core/error-scale.js';
import { Radau } from '../solvers/full/radau.js';
import { Rk8 } from '../solvers/full/rk8.js';
import { stableStep } from '../solvers/full/stable-step.js';
import { isTooLong, stiffnessFailure } from '../monitors/stiffness.js';
import { Hmm } from '../solvers/hmm/hmm.js';
import { surveyReduction } from '../solvers/hmm/survey.js';
import { HmmPlan } from '../solvers/hmm/plan.js';
import type { AdaptiveStepper, Method } from '../solvers/core/stepper.js';
import { watched } from '../solvers/events/switching.js';

const DEFAULT_TOLERANCE = 1e-8;
const ADAPTIVE_SOLVERS = { auto: Auto, rk8: Rk8, radau: Radau };

/** Such a scheme solves the frozen system, and stops at its switches. */
export const isAdaptive = ({ name }: Scheme): boolean => name in ADAPTIVE_SOLVERS;

/** Chooses what the settings leave open. Like compiling, that is not part of a run's time. */
export function prepareMethod(kernels: Kernels, scheme: Scheme, given: SchemeSettings): Method {
  switch (scheme.row.name) {
    case 'hmm':
      return prepareHmm(kernels, scheme, given);
    case 'rk4':
      return prepareRk4(kernels, given);
    default:
      return prepareAdaptive(
        kernels,
        ADAPTIVE_SOLVERS[scheme.name as 'auto'],
        given.tol ?? DEFAULT_TOLERANCE,
        [],
      );
  }
}

type AdaptiveSolver = new (kernels: Kernels, scale: ErrorScale) => AdaptiveStepper;

function prepareAdaptive(kernels: Kernels, Solver: AdaptiveSolver, tol: number, followed: number[]): Method {
  return {
    settings: { tol },
    warnings: [],
    start: () => watched(kernels, new Solver(kernels, new ErrorScale(kernels, tol, followed))),
    following(lost) {
      const all = new Set([...followed, ...lost]);
      return all.size > followed.length ? prepareAdaptive(kernels, Solver, tol, [...all]) : undefined;
    },
    fallbacks: () =>
      Solver === Auto ? [Radau, Rk8].map((Alone) => prepareAdaptive(kernels, Alone, tol, followed)) : [],
  };
}

function prepareRk4(kernels: Kernels, given: SchemeSettings): Method {
  const { start, end } = kernels.system;
  const { dt, isStiff } = given.dt === undefined ? stableStep(kernels) : { dt: given.dt, isStiff: false };
  const steps = (end - start) / dt;
  const refusal =
    isStiff && isTooLong(steps, 4 * kernels.ratesWork)
      ? stiffnessFailure(start, dt, steps, '. To run rk4 all the same, give it a step')
      : undefined;
  return { settings: { dt }, warnings: [], start: () => new FullRk4(kernels, dt, refusal) };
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
