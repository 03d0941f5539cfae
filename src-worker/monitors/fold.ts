/** Why a reduced run cannot go on. */
import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import { firstNotFinite } from '../linalg/vectors.js';
import { StepDoubling } from '../solvers/core/step-doubling.js';
import type { HmmPlan } from '../solvers/hmm/plan.js';
import { attraction } from '../solvers/manifold/attraction.js';
import { LeadingField, loadState, slowField } from '../solvers/manifold/manifold.js';
import { hasFastMotion } from '../system/system.js';
import { findBlowUp, DOMAIN_REMEDY } from './blow-up.js';
import { findConstraintFault } from './constraints.js';

/** How many of the run's steps past a doubt the model is followed, to see whether it is sound there. */
export const LOOK_AHEAD = 4;
/** A search that needs more careful steps than this has found nothing sudden. */
const MAX_STEPS = 2000;
/** The search ends at steps of 1e-7 Δt, and growth by e within this share of Δt is far on the way there. */
const RUNAWAY_SHARE = 0.01;
/** As a share of Δt: a hundred times the search's shortest step. */
const JUST_PAST = 1e-5;
/** Nested differences that multiply round-off by this much leave no digit. */
const HOPELESS_AMPLIFICATION = 1e13;

/** A point of a run that can be trusted, with Γ₀ there. */
export interface SoundPoint {
  point: Float64Array;
  root: Float64Array;
}

const foldAt = (time: number): Diagnostic => ({
  kind: 'fold',
  time,
  cause:
    'The fast variables stop being attracting: the slow manifold folds or turns unstable, and the true solution leaves it.',
  remedy:
    'The reduction does not hold past this time. Use auto, which solves the full system there, or end the run earlier.',
});

export const attractionUnknown = (time: number): Diagnostic => ({
  kind: 'separation',
  time,
  cause:
    'It could not be determined whether the fast variables still attract here: their eigenvalues lie too near the imaginary axis.',
  remedy: 'Use auto, which solves the full system there.',
});

export const eulerTrouble = (time: number, finding: string): Diagnostic => ({
  kind: 'micro-solver',
  time,
  cause: `The Euler micro-solver does not converge: ${finding}.`,
  remedy: 'Use the Newton micro-solver, or more and shorter Euler steps.',
});

/** Is the model at fault for a failure at this time, or the scheme? */
export function explainFailure(plan: HmmPlan, sound: SoundPoint, time: number): Diagnostic {
  const amplification = (plan.scales.fast / (plan.settings.eta ?? Infinity)) ** plan.top;
  if (amplification > HOPELESS_AMPLIFICATION) return roundOffTrouble(plan, time);
  return findModelFault(plan, sound, time + LOOK_AHEAD * plan.dt) ?? blameScheme(plan, time);
}

/** Follows the classical reduction in careful steps, and says what ends it before the given time, if anything. */
export function findModelFault(plan: HmmPlan, sound: SoundPoint, until: number): Diagnostic | undefined {
  const { kernels, dt, scales } = plan;
  const { size, slowCount, end } = kernels.system;
  const manifold = plan.convergedManifold();
  const doubling = new StepDoubling(new LeadingField(kernels, manifold), size);
  const [point, root] = [sound.point.slice(), sound.root.slice()];
  for (let step = dt / 4, left = MAX_STEPS; step > 1e-7 * dt; left--) {
    if (left === 0 || point[size] >= Math.min(until, end - 1e-7 * dt)) return undefined;
    step = Math.min(step, end - point[size]);
    manifold.guess.set(root);
    const isSound =
      doubling.measure(point, step) &&
      doubling.error.every(
        (error, i) => error <= 1e-4 * (Math.abs(sound.point[i]) + Math.abs(doubling.end[i])),
      ) &&
      manifold.evaluate(doubling.end, 0) &&
      attraction(kernels, doubling.end, manifold.guess) > 0;
    step *= isSound ? 1.5 : 0.3;
    if (!isSound) continue;
    point.set(doubling.end);
    root.set(manifold.guess);
  }
  const time = point[size];
  const state = point.map((value, i) => (i < slowCount ? value : root[i]));
  const ofConstraints = findConstraintFault(
    kernels,
    { time: time - kernels.system.start, state },
    JUST_PAST * dt,
  );
  if (ofConstraints) return ofConstraints;
  const slope = new Float64Array(slowCount);
  slowField(kernels, point, root, slope);
  const blowUp = findBlowUp(kernels.system.names, { time, state: point }, slope, RUNAWAY_SHARE * dt);
  if (blowUp) return blowUp;
  if (attraction(kernels, point, root) * scales.fast > 0.2 && manifold.evaluate(point, 0)) {
    // The search has stopped far nearer than this to whatever ends it.
    const beyond = point.map((value, i) => value + JUST_PAST * dt * (i === size ? 1 : (slope[i] ?? 0)));
    loadState(kernels, beyond, root);
    kernels.allRates();
    if (firstNotFinite(kernels.rates) < 0) {
      const cause = 'The equations jump here, and the fast variables leave their slow manifold.';
      return { kind: 'discontinuity', time, cause, remedy: 'Use auto or radau, which stop at every switch.' };
    }
    return {
      kind: 'model',
      time,
      cause: 'The equations have no finite value just past this point.',
      remedy: DOMAIN_REMEDY,
    };
  }
  return foldAt(time);
}

function blameScheme({ kernels, dt, scales, settings, top }: HmmPlan, time: number): Diagnostic {
  const hasOrders = top > 0 && hasFastMotion(kernels.system);
  if (dt > scales.slow || (!hasOrders && settings.micro !== 'euler')) {
    const cause = `The macro step Δt = ${formatNumber(dt)} is unstable for this model.`;
    return { kind: 'macro-step', time, cause, remedy: 'Use a shorter step, or auto, which chooses its own.' };
  }
  if (settings.micro === 'euler') return eulerTrouble(time, 'its steps are unstable here');
  return {
    kind: 'separation',
    time,
    cause:
      'The higher orders of the slow manifold do not exist here: the scales are not separated, as happens near a fold.',
    remedy: 'Use a lower order, or auto, which solves the full system there.',
  };
}

export const roundOffTrouble = ({ top, settings }: HmmPlan, time: number): Diagnostic => ({
  kind: 'round-off',
  time,
  cause: `Round-off swamps the nested differences of order ${top} with η = ${formatNumber(settings.eta ?? NaN)}.`,
  remedy: 'Use Taylor derivatives, which need no η, or a larger η with central differences.',
});
