import type { Kernels } from '../../compile/kernels.js';
import { spectralRadius } from '../../linalg/spectrum.js';
import { NEGLIGIBLE, TINY } from '../../linalg/vectors.js';
import { currentOf, memberOf } from '../../system/graph.js';
import { hasFastMotion } from '../../system/system.js';
import { motionOf } from '../core/motion.js';
import { MACRO_METHOD } from '../core/runge-kutta.js';
import { StepDoubling } from '../core/step-doubling.js';
import type { Watches } from '../events/watches.js';
import { attraction } from '../manifold/attraction.js';
import { Layer } from '../manifold/layer.js';
import { DifferenceManifold, LeadingField } from '../manifold/manifold.js';
import { Newton } from '../manifold/newton.js';
import { Pilot, surveyBudget } from '../pilot.js';
import { CorrectionScale } from './correction-scale.js';
import type { TimeScales } from './guide.js';
import { SurveySwitches } from './survey-switches.js';

/** Time scales need two digits, but a layer must fall by some decades to be seen. */
const TOLERANCE = 1e-6;
const ROOT = 1 / (MACRO_METHOD.order + 1);
/** A kink or a fold must not drag the time scale more than this far below the usual step. */
const MAX_REFINEMENT = 10;

/** Measures a model's time scales by a rough solve of the classical reduction. A layer that does not end has an infinite `layerEnd`. */
export function surveyReduction({ frozen: kernels }: Kernels): { scales: TimeScales; layerEnd: number } {
  const { start, end, size } = kernels.system;
  const span = end - start;
  const pilot = new Pilot(kernels, TOLERANCE, 3 * surveyBudget(size));
  const layer = new Layer(kernels, pilot.stepper, TOLERANCE);
  // The run will meet any trouble too, and report it.
  while (pilot.canStep && !layer.isCrossed) pilot.step(layer);
  const fast = layer.decayRate > 0 ? 1 / layer.decayRate : span / 1000;
  const unknown = { slow: span / 10, fast, fastest: fast };
  const scales =
    layer.isCrossed && layer.stepper.time < span ? followReduction(kernels, layer, pilot.watches) : unknown;
  const factors = kernels.system.rates.map(({ fast, hasFactor, factor }) =>
    fast && hasFactor && factor.op === 'constant' ? memberOf(currentOf(factor), 0) : 0,
  );
  const eulerUnit = factors.reduce((most, factor) => Math.max(most, factor)) || scales.fastest;
  return {
    scales: { ...scales, eulerUnit },
    layerEnd: layer.isCrossed ? start + layer.stepper.time : Infinity,
  };
}

function followReduction(kernels: Kernels, layer: Layer, watches?: Watches): Omit<TimeScales, 'eulerUnit'> {
  const { start, end, size, slowCount } = kernels.system;
  const manifold = new DifferenceManifold(kernels, new Newton(kernels), 0, NaN);
  const doubling = new StepDoubling(new LeadingField(kernels, manifold), size);
  const point = new Float64Array(size + 1);
  point.set(layer.stepper.state);
  point[size] = start + layer.stepper.time;
  const root = layer.root.slice();
  const switches = new SurveySwitches(kernels, TOLERANCE, watches);
  watches?.switches?.settle(layer.stepper);
  const peak = point.slice(0, slowCount).map(Math.abs);
  // The largest error of each variable over the power of the step that it follows, kept as that root.
  const roughness = new Float64Array(slowCount);
  const correction = new CorrectionScale(kernels);
  const longest = (end - start) / 50;
  const firstStep = hasFastMotion(kernels.system)
    ? Math.min(1 / layer.decayRate, longest)
    : TOLERANCE * longest;
  let step = firstStep;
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
    if (error <= 1 && switches.find([point, root], [doubling.end, manifold.guess])) {
      if (!switches.cross([point, root])) break;
      correction.interrupt();
      step = firstStep;
      continue;
    }
    if (error <= 1) {
      point.set(doubling.end);
      root.set(manifold.guess);
      const rate = attraction(kernels, point, root);
      if (!(rate > 0)) break;
      const [{ values }, motion] = [kernels.jacobian('fast'), motionOf(kernels, 'fast')];
      if (accepted++ % 16 === 0)
        fastestRate = Math.max(fastestRate, spectralRadius(motion.pattern, motion.of(values)));
      correction.sample(point, root, rate, step);
      covered += step;
      decayTimes += step * rate;
      for (let i = 0; i < slowCount; i++) {
        peak[i] = Math.max(peak[i], Math.abs(point[i]));
        if (doubling.error[i] > NEGLIGIBLE * peak[i])
          roughness[i] = Math.max(roughness[i], doubling.error[i] ** ROOT / step);
      }
    }
    step = Math.min(
      longest,
      correction.longestStep,
      step * Math.min(4, Math.max(0.2, 0.85 * error ** -ROOT)),
    );
  }
  const scaleOf = (i: number): number =>
    (peak[i] / MACRO_METHOD.errorDivisor) ** ROOT / roughness[i] || Infinity;
  const shortest = roughness.reduce((least, _, i) => Math.min(least, scaleOf(i)), correction.timeScale());
  return {
    slow: Math.max(
      shortest < Infinity ? Math.min(shortest, end - start) : (end - start) / 10,
      covered / Math.max(accepted, 1) / MAX_REFINEMENT,
    ),
    fast: covered > 0 ? covered / decayTimes : 1 / layer.decayRate,
    fastest: 1 / fastestRate,
  };
}
