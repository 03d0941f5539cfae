/** Why a reduced run cannot go on. */
import { formatNumber } from '../../analysis/format.js';
import { firstNotFinite } from '../../linalg/vectors.js';
import type { Diagnostic } from '../../run/types.js';
import { StepDoubling } from '../step-doubling.js';
import { NumericalFailure } from '../stepper.js';
import { attraction } from './attraction.js';
import { LeadingField, slowField } from './manifold.js';
import type { HmmPlan } from './plan.js';

/** How many of the run's steps past the failure the model is followed, to see whether it is sound there. */
const LOOK_AHEAD = 4;
const MOST_STEPS = 400;

export const foldAt = (time: number): Diagnostic => ({
  kind: 'fold',
  time,
  cause:
    'The fast variables stop being attracting: the slow manifold folds or turns unstable, and the true solution leaves it.',
  remedy:
    'The reduction does not hold past this time. Use a scheme that solves the full system there, or end the run earlier.',
});

export const eulerTrouble = (time: number, finding: string): Diagnostic => ({
  kind: 'micro-solver',
  time,
  cause: `The Euler micro-solver does not converge: ${finding}.`,
  remedy: 'Use the Newton micro-solver, or more and shorter Euler steps.',
});

/** Follows the classical reduction from the last good point in careful steps: is the model at fault, or the scheme? */
export function explainFailedStep(
  plan: HmmPlan,
  lastGood: Float64Array,
  root: Float64Array,
): NumericalFailure {
  return new NumericalFailure(findModelFault(plan, lastGood, root) ?? blameScheme(plan, lastGood));
}

function findModelFault(
  plan: HmmPlan,
  lastGood: Float64Array,
  lastRoot: Float64Array,
): Diagnostic | undefined {
  const { kernels, dt, scales } = plan;
  const { size, slowCount, initial } = kernels.system;
  const manifold = plan.manifold();
  const doubling = new StepDoubling(new LeadingField(kernels, manifold), size);
  const [point, root] = [lastGood.slice(), lastRoot.slice()];
  // A state that has already run away says nothing about the model; the pilot knows the step that it can bear.
  if (
    dt > 2 * scales.slow &&
    lastGood.some((value, i) => i < slowCount && Math.abs(value) > 1e6 * Math.abs(initial[i]))
  )
    return undefined;
  const until = point[size] + LOOK_AHEAD * dt;
  let step = dt / 4;
  for (let left = MOST_STEPS; left > 0 && step > 1e-7 * dt; left--) {
    manifold.guess.set(root);
    const isSound =
      doubling.measure(point, step) &&
      doubling.error.every((error, i) => error <= 1e-4 * (Math.abs(point[i]) + Math.abs(doubling.end[i]))) &&
      manifold.evaluate(doubling.end, 0) &&
      attraction(kernels, doubling.end, manifold.guess) > 0;
    step *= isSound ? 1.5 : 0.3;
    if (!isSound) continue;
    point.set(doubling.end);
    root.set(manifold.guess);
    if (point[size] >= until) return undefined;
  }
  if (step > 1e-7 * dt && dt > scales.slow) return undefined;
  const time = point[size];
  const slope = new Float64Array(slowCount);
  slowField(kernels, point, root, slope);
  const runaway = slope.findIndex((rate, i) => (rate / point[i]) * dt > 100 || Math.abs(point[i]) > 1e100);
  const broken = runaway >= 0 ? runaway : firstNotFinite(slope);
  if (broken >= 0) {
    const cause = `The solution blows up: ${kernels.system.names[broken]} has reached ${formatNumber(point[broken], 3)}.`;
    return {
      kind: 'blow-up',
      time,
      cause,
      remedy: 'Check the signs and parameters of the model, or end the run earlier.',
    };
  }
  if (attraction(kernels, point, root) * scales.fast > 0.2 && manifold.evaluate(point, 0)) {
    return {
      kind: 'model',
      time,
      cause: 'The equations have no finite value just past this point.',
      remedy: 'Look for a division by zero, or a root or logarithm of a negative number.',
    };
  }
  return foldAt(time);
}

function blameScheme(plan: HmmPlan, lastGood: Float64Array): Diagnostic {
  const { dt, scales, settings, top } = plan;
  const time = lastGood[lastGood.length - 1];
  if (dt > scales.slow || (top === 0 && settings.micro !== 'euler')) {
    const cause = `The macro step Δt = ${formatNumber(dt)} is unstable for this model.`;
    return { kind: 'macro-step', time, cause, remedy: 'Use a shorter step, or leave it unset.' };
  }
  if (settings.micro === 'euler') return eulerTrouble(time, 'its steps are unstable here');
  const amplification = (scales.fast / (settings.eta ?? Infinity)) ** top;
  if (amplification > 1e13) return roundOffTrouble(plan, time);
  return {
    kind: 'separation',
    time,
    cause:
      'The higher orders of the slow manifold do not exist here: the scales are not separated, as happens near a fold.',
    remedy: 'Use a lower order, or a scheme that solves the full system there.',
  };
}

export const roundOffTrouble = ({ top, settings }: HmmPlan, time: number): Diagnostic => ({
  kind: 'round-off',
  time,
  cause: `Round-off swamps the nested differences of order ${top} with η = ${formatNumber(settings.eta ?? NaN)}.`,
  remedy: 'Use a larger η with central differences, or a lower order.',
});
