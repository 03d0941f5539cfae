/**
 * Projective integration of order 2 (Gear and Kevrekidis 2003). A burst of short Euler steps damps the fast modes, after
 * which the slope is that of the slow motion and is followed for a long step. It needs no Jacobian.
 */
import { formatNumber, roundDown } from '../../base/format.js';
import type { Diagnostic, SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { explainBreakdown } from '../../monitors/blow-up.js';
import { FixedStepMonitor } from '../../monitors/fixed-step.js';
import { LayerMonitor } from '../../monitors/layer.js';
import { SwitchMonitor } from '../../monitors/switches.js';
import { ErrorScale } from '../../solvers/core/error-scale.js';
import { FixedSteps } from '../../solvers/core/fixed-steps.js';
import { STAGE, type Field, type OneStepMethod } from '../../solvers/core/runge-kutta.js';
import { withSwitches } from '../../solvers/events/switching.js';
import { FullField } from '../../solvers/full/fixed.js';
import { Radau } from '../../solvers/full/radau.js';
import { surveyReduction } from '../../solvers/hmm/survey.js';
import { Layer } from '../../solvers/manifold/layer.js';
import { LayeredRun } from '../../solvers/manifold/layered-run.js';
import type { Method } from './method.js';

/** The default step, as a share of the slow time scale: an error of about 1e-4 at order 2. */
const STEP_SHARE = 0.02;
/** The two projections multiply a fast mode by (Δt/τ)², and a burst must leave this share of that. */
const DAMPING = 0.1;
/** Far below what a method of order 2 reaches. */
const LAYER_TOLERANCE = 1e-10;

/** With slopes s at its start and s* after a trial projection, a step goes to y + H·(s + (s* − s)·H/2h), and ends with a burst. */
class Projective implements OneStepMethod {
  step = NaN;
  readonly increment: Float64Array;
  private readonly point: Float64Array;
  private readonly slope: Float64Array;

  constructor(
    private readonly field: Field,
    private readonly innerStep: number,
    private readonly innerSteps: number,
  ) {
    this.increment = new Float64Array(field.count);
    this.slope = new Float64Array(field.count);
    this.point = new Float64Array(field.count + 1);
  }

  advance(from: Float64Array, firstSlope: Float64Array): boolean {
    const { field, point, slope, increment, step, innerSteps } = this;
    const { count } = field;
    const inner = Math.min(this.innerStep, step / innerSteps);
    const projection = step - innerSteps * inner;
    copy(firstSlope, slope, 0, count);
    for (let pass = 0; pass < 2; pass++) {
      if (pass > 0) field.evaluate(point, STAGE.end, slope);
      for (let i = 0; i < count; i++)
        point[i] =
          from[i] + projection * (firstSlope[i] + ((slope[i] - firstSlope[i]) * projection) / (2 * step));
      point[count] = from[count] + projection;
      for (let left = innerSteps; left > 0; left--) {
        field.evaluate(point, STAGE.end, slope);
        for (let i = 0; i < count; i++) point[i] += inner * slope[i];
        point[count] += inner;
      }
    }
    for (let i = 0; i < count; i++) increment[i] = point[i] - from[i];
    return true;
  }
}

export function prepareProjective({ frozen: kernels }: Kernels, _: unknown, given: SchemeSettings): Method {
  const { system } = kernels;
  const { slow, fast, fastest, eulerUnit } = surveyReduction(kernels).scales;
  const { dt = roundDown(STEP_SHARE * slow), microStep = roundDown(fastest / eulerUnit) } = given;
  const innerStep = microStep * eulerUnit;
  const decayTimes = Math.log((1 + (dt / fast) ** 2) / DAMPING);
  const { microSteps = Math.ceil((decayTimes * fast) / innerStep) } = given;
  const field = new FullField(kernels);
  const method = (): Projective => new Projective(field, innerStep, microSteps);
  const tooClose: Diagnostic = {
    kind: 'separation',
    cause: `A burst of Euler steps lasts ${formatNumber(microSteps * innerStep, 2)}, over half the step Δt = ${formatNumber(dt)}, so the scheme is little better than Euler's.`,
    remedy: 'The scales are too close for projection. Use a longer step, or auto.',
  };
  return {
    settings: { dt, microStep, microSteps },
    warnings: 2 * microSteps * innerStep > dt ? [tooClose] : [],
    hasPilot: true,
    start() {
      const steps = new FixedSteps(system, field, method(), dt);
      const interpolate = (time: number, state: Float64Array): void => steps.interpolate(time, state);
      const inLayer = new Radau(kernels, new ErrorScale(kernels, LAYER_TOLERANCE));
      const run = new LayeredRun(kernels, new Layer(kernels, inLayer, LAYER_TOLERANCE), {
        steps,
        begin: ({ stepper }) => steps.begin(stepper.time, stepper.state),
        interpolate,
        sketch: interpolate,
      });
      return {
        stepper: withSwitches(kernels, run),
        monitors() {
          // Nothing else would notice a fold, so every step is checked.
          const ofSteps = new FixedStepMonitor(system, steps, field, { method: method(), gap: 1 });
          return [
            new SwitchMonitor(kernels, 'pulses'),
            new LayerMonitor(system, run, { explain: (breakdown) => explainBreakdown(kernels, breakdown) }),
            {
              inspect: () => void (run.isInLayer || ofSteps.inspect()),
              explain: (breakdown) => ofSteps.explain(breakdown),
              warnings: (hasFinished) => ofSteps.warnings(hasFinished),
            },
          ];
        },
        report: () => ({ layerEnd: run.layerEnd }),
      };
    },
  };
}
