import type { TimeScales } from './guide.js';
import type { Kernels } from '../../compile/kernels.js';
import { spectralRadius } from '../../linalg/spectrum.js';
import { TINY } from '../../linalg/vectors.js';
import { memberOf } from '../../system/graph.js';
import { ErrorScale } from '../core/error-scale.js';
import { Radau } from '../full/radau.js';
import { StepDoubling } from '../core/step-doubling.js';
import { NumericalFailure } from '../core/stepper.js';
import { attraction } from '../manifold/attraction.js';
import { CorrectionScale } from './correction-scale.js';
import { Layer } from '../manifold/layer.js';
import { DifferenceManifold, LeadingField } from '../manifold/manifold.js';
import { Newton } from '../manifold/newton.js';

const TOLERANCE = 1e-6;
/** On x' = −x/τ, an RK4 step h has the relative error (h/τ)⁵ / 120. */
const RK4_ERROR_DIVISOR = 120;
/** A kink or a fold must not drag the time scale more than this far below the usual step. */
const MOST_REFINEMENT = 10;

/** Steps that a survey may take: enough for many periods of a small model, and about a second for a large one. */
export const surveyBudget = (size: number): number => Math.min(3000, Math.max(100, Math.round(2e5 / size)));

/** Measures a model's time scales by a rough solve of the classical reduction. A layer that does not end has an infinite `layerEnd`. */
export function surveyReduction(kernels: Kernels): { scales: TimeScales; layerEnd: number } {
  const { start, end, size } = kernels.system;
  const span = end - start;
  const layer = new Layer(kernels, new Radau(kernels, new ErrorScale(kernels, TOLERANCE)), TOLERANCE);
  try {
    for (let left = 3 * surveyBudget(size); left > 0 && !layer.isCrossed && layer.stepper.time < span; left--)
      layer.step();
  } catch (error) {
    // The run will meet the same failure, and report it.
    if (!(error instanceof NumericalFailure)) throw error;
  }
  const fast = layer.decayRate > 0 ? 1 / layer.decayRate : span / 1000;
  const unknown = { slow: span / 10, fast, fastest: fast };
  const scales = layer.isCrossed && layer.stepper.time < span ? followReduction(kernels, layer) : unknown;
  const factors = kernels.system.rates.map(({ fast, hasFactor, factor }) =>
    fast && hasFactor && factor.op === 'constant' ? memberOf(factor.value, 0) : 0,
  );
  const eulerUnit = factors.reduce((most, factor) => Math.max(most, factor)) || scales.fastest;
  return {
    scales: { ...scales, eulerUnit },
    layerEnd: layer.isCrossed ? start + layer.stepper.time : Infinity,
  };
}

function followReduction(kernels: Kernels, layer: Layer): Omit<TimeScales, 'eulerUnit'> {
  const { start, end, size, slowCount } = kernels.system;
  const manifold = new DifferenceManifold(kernels, new Newton(kernels), 0, NaN);
  const doubling = new StepDoubling(new LeadingField(kernels, manifold), size);
  const point = new Float64Array(size + 1);
  point.set(layer.stepper.state);
  point[size] = start + layer.stepper.time;
  const root = layer.root.slice();
  const peak = point.slice(0, slowCount).map(Math.abs);
  // The largest error over step⁵ of each variable, kept as its fifth root.
  const roughness = new Float64Array(slowCount);
  const correction = new CorrectionScale(kernels);
  const longest = (end - start) / 50;
  let step = Math.min(1 / layer.decayRate, longest);
  let [accepted, covered, decayTimes, fastestRate] = [0, 0, 0, layer.decayRate];

  for (let left = surveyBudget(size); left > 0 && point[size] < end && step > 1e-9 * covered; left--) {
    manifold.guess.set(root);
    let error = doubling.measure(point, step) && manifold.evaluate(doubling.end, 0) ? 0 : Infinity;
    for (let i = 0; i < slowCount && error < Infinity; i++) {
      error = Math.max(
        error,
        doubling.error[i] / (TOLERANCE * Math.max(peak[i], Math.abs(doubling.end[i])) + TINY),
      );
    }
    if (error <= 1) {
      point.set(doubling.end);
      root.set(manifold.guess);
      const rate = attraction(kernels, point, root);
      if (!(rate > 0)) break;
      const { pattern, values } = kernels.jacobian('fast');
      if (accepted++ % 16 === 0) fastestRate = Math.max(fastestRate, spectralRadius(pattern, values));
      correction.sample(point, root, rate, step);
      covered += step;
      decayTimes += step * rate;
      for (let i = 0; i < slowCount; i++) {
        peak[i] = Math.max(peak[i], Math.abs(point[i]));
        if (doubling.error[i] > 1e-13 * peak[i])
          roughness[i] = Math.max(roughness[i], doubling.error[i] ** 0.2 / step);
      }
    }
    step = Math.min(longest, correction.longestStep, step * Math.min(4, Math.max(0.2, 0.85 * error ** -0.2)));
  }
  const scaleOf = (i: number): number => (peak[i] / RK4_ERROR_DIVISOR) ** 0.2 / roughness[i] || Infinity;
  const shortest = roughness.reduce((least, _, i) => Math.min(least, scaleOf(i)), correction.timeScale());
  return {
    slow: Math.max(
      shortest < Infinity ? Math.min(shortest, end - start) : (end - start) / 10,
      covered / Math.max(accepted, 1) / MOST_REFINEMENT,
    ),
    fast: covered > 0 ? covered / decayTimes : 1 / layer.decayRate,
    fastest: 1 / fastestRate,
  };
}
