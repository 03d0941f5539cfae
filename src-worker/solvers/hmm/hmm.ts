import { copy } from '../../linalg/vectors.js';
import type { FixedSteps } from '../core/fixed-steps.js';
import type { Layer } from '../manifold/layer.js';
import type { OuterSteps } from '../manifold/layered-run.js';
import type { Manifold } from '../manifold/manifold.js';
import { Multigrid } from './multigrid.js';
import type { HmmPlan } from './plan.js';

/** HMM_K^L between layers: fixed steps on the multigrid field. */
export class Hmm implements OuterSteps {
  readonly manifold: Manifold;
  readonly multigrid: Multigrid;
  readonly steps: FixedSteps;
  /** Gives the fast values for output, so that output never disturbs the run's own guesses. */
  private readonly outputManifold: Manifold;
  private readonly point: Float64Array;

  constructor(private readonly plan: HmmPlan) {
    const { kernels } = plan;
    this.outputManifold = plan.convergedManifold();
    this.manifold = plan.manifold();
    this.multigrid = new Multigrid(kernels, this.manifold, plan);
    this.steps = this.multigrid.steps;
    this.point = new Float64Array(kernels.system.size + 1);
  }

  begin({ root, stepper }: Layer): boolean {
    this.manifold.guess.set(root);
    return this.multigrid.begin(stepper);
  }

  interpolate(time: number, state: Float64Array): void {
    this.sketch(time, state);
    const { outputManifold, point, plan } = this;
    const { slowCount, size } = plan.kernels.system;
    outputManifold.guess.set(this.manifold.guess);
    outputManifold.evaluate(point, plan.top);
    if (outputManifold.reached >= 0)
      copy(outputManifold.gamma[outputManifold.reached], state, slowCount, size);
  }

  /** The fast values are those that the end of the step left behind. */
  sketch(time: number, state: Float64Array): void {
    const { slowCount, size } = this.plan.kernels.system;
    const { steps, fastOffset } = this.multigrid;
    steps.interpolate(time, this.point);
    copy(this.point, state, 0, slowCount);
    const gamma = this.manifold.gamma[this.plan.base];
    for (let i = slowCount; i < size; i++) state[i] = gamma[i] + fastOffset[i];
  }
}
