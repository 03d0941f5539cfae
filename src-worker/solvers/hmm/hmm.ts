import { copy } from '../../linalg/vectors.js';
import { Breakdown, type FullStepper, type Stepper } from '../core/stepper.js';
import { Layer } from '../manifold/layer.js';
import type { Manifold } from '../manifold/manifold.js';
import { Multigrid } from './multigrid.js';
import type { HmmPlan } from './plan.js';

/** A fixed step in the layer is followed down to round-off. */
const FIXED_LAYER_FLOOR = 1e-14;

/** A run of HMM_K^L: the initial layer on the full system, then fixed steps on the multigrid field. */
export class Hmm implements Stepper {
  time = NaN;
  layerEnd: number | undefined;
  pointsPerStep: number;
  readonly layer: Layer;
  readonly manifold: Manifold;
  readonly multigrid: Multigrid;
  /** Gives the fast values for output, so that output never disturbs the run's own guesses. */
  private readonly outputManifold: Manifold;
  private readonly point: Float64Array;
  private isReduced = false;

  constructor(
    private readonly plan: HmmPlan,
    inLayer: FullStepper,
  ) {
    const { kernels, layerTolerance, settings } = plan;
    const floor = settings.layerDt === undefined ? layerTolerance : FIXED_LAYER_FLOOR;
    this.outputManifold = plan.convergedManifold();
    this.layer = new Layer(kernels, inLayer, floor, plan.convergedManifold());
    this.manifold = plan.manifold();
    this.multigrid = new Multigrid(kernels, this.manifold, plan);
    this.point = new Float64Array(kernels.system.size + 1);
    this.pointsPerStep = inLayer.pointsPerStep;
    this.time = 0;
  }

  step(): void {
    if (!this.layer.isCrossed) {
      this.layer.step();
      this.time = this.layer.stepper.time;
      return;
    }
    const { steps } = this.multigrid;
    if (!(this.isReduced || this.leaveLayer()) || !steps.step()) throw new Breakdown(steps.previous);
    this.plan.kernels.counts.steps++;
    this.time = steps.time;
  }

  interpolate(time: number, state: Float64Array): void {
    this.sketch(time, state);
    if (!this.isReduced) return;
    const { outputManifold, point, plan } = this;
    const { slowCount, size } = plan.kernels.system;
    outputManifold.guess.set(this.manifold.guess);
    outputManifold.evaluate(point, plan.top);
    if (outputManifold.reached >= 0)
      copy(outputManifold.gamma[outputManifold.reached], state, slowCount, size);
  }

  /** The fast values are those that the end of the step left behind. */
  sketch(time: number, state: Float64Array): void {
    if (!this.isReduced) return this.layer.stepper.interpolate(time, state);
    const { slowCount, size } = this.plan.kernels.system;
    const { steps, fastOffset } = this.multigrid;
    steps.interpolate(time, this.point);
    copy(this.point, state, 0, slowCount);
    const gamma = this.manifold.gamma[this.plan.base];
    for (let i = slowCount; i < size; i++) state[i] = gamma[i] + fastOffset[i];
  }

  private leaveLayer(): boolean {
    this.isReduced = true;
    this.pointsPerStep = 1;
    this.layerEnd = this.plan.kernels.system.start + this.time;
    this.manifold.guess.set(this.layer.root);
    return this.multigrid.steps.begin(this.time, this.layer.stepper.state);
  }
}
