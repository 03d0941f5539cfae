import { formatNumber } from '../../base/format.js';
import { copy } from '../../linalg/vectors.js';
import type { Diagnostic } from '../../base/types.js';
import { FullRk4 } from '../full/fixed.js';
import { ErrorScale } from '../core/error-scale.js';
import { Radau } from '../full/radau.js';
import { NumericalFailure, type Stepper } from '../core/stepper.js';
import { Inspector } from '../../monitors/reduction.js';
import { Layer } from '../manifold/layer.js';
import type { Manifold } from '../manifold/manifold.js';
import { Multigrid } from './multigrid.js';
import type { HmmPlan } from './plan.js';
import { explainFailure } from '../../monitors/fold.js';

/** A run of HMM_K^L: the initial layer on the full system, then RK4 on the multigrid field. */
export class Hmm implements Stepper {
  time = NaN;
  layerEnd: number | undefined;
  pointsPerStep: number;
  private readonly layer: Layer;
  private readonly manifold: Manifold;
  /** Gives the fast values for output, so that output never disturbs the run's own guesses. */
  private readonly outputManifold: Manifold;
  private readonly multigrid: Multigrid;
  private readonly point: Float64Array;
  private inspector: Inspector | undefined;
  private isReduced = false;

  constructor(private readonly plan: HmmPlan) {
    const { kernels, layerTolerance } = plan;
    const { layerDt } = plan.settings;
    this.outputManifold = plan.manifold();
    const full =
      layerDt === undefined
        ? new Radau(kernels, new ErrorScale(kernels, layerTolerance))
        : new FullRk4(kernels, layerDt);
    this.layer = new Layer(kernels, full, layerDt === undefined ? layerTolerance : 1e-14, plan.manifold());
    this.manifold = plan.manifold(plan.microSolver());
    this.multigrid = new Multigrid(kernels, this.manifold, plan);
    this.point = new Float64Array(kernels.system.size + 1);
    this.pointsPerStep = full.pointsPerStep;
    this.time = 0;
  }

  step(): void {
    if (!this.layer.isCrossed) return this.stepInLayer();
    const { steps } = this.multigrid;
    if (!(this.isReduced || this.leaveLayer()) || !steps.step()) {
      const sound = this.inspector?.sound ?? { point: steps.previousState, root: this.layer.root };
      throw explainFailure(this.plan, sound, this.plan.kernels.system.start + steps.previousTime);
    }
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

  inspect(time: number): void {
    if (!this.isReduced) return this.layer.stepper.inspect?.(time);
    this.inspector ??= new Inspector(this.plan, this.multigrid, this.layer.root);
    this.inspector.inspect(this.manifold.guess);
  }

  warnings(): Diagnostic[] {
    const { start, end } = this.plan.kernels.system;
    const inLayer = (this.layer.stepper.warnings?.() ?? []).map((warning) => this.blameLayer(warning));
    const share = ((this.layerEnd ?? end) - start) / (end - start);
    if (share > 0.5) {
      inLayer.push({
        kind: 'separation',
        time: this.layerEnd ?? end,
        cause: `The fast variables ${this.isReduced ? 'have only now' : 'have not'} settled on a slow manifold, so ${Math.round(100 * share)} % of the run solved the full system.`,
        remedy:
          'The scales are not separated over this time span: run for longer, choose other fast variables, or use a full-system scheme.',
      });
    }
    return [...inLayer, ...(this.inspector?.warnings() ?? [])];
  }

  private stepInLayer(): void {
    try {
      this.layer.step();
    } catch (error) {
      throw error instanceof NumericalFailure
        ? new NumericalFailure(this.blameLayer(error.diagnostic))
        : error;
    }
    this.time = this.layer.stepper.time;
  }

  private leaveLayer(): boolean {
    this.isReduced = true;
    this.pointsPerStep = 1;
    this.layerEnd = this.plan.kernels.system.start + this.time;
    this.manifold.guess.set(this.layer.root);
    return this.multigrid.steps.begin(this.time, this.layer.stepper.state);
  }

  private blameLayer(diagnostic: Diagnostic): Diagnostic {
    const { layerDt } = this.plan.settings;
    if (layerDt === undefined || diagnostic.kind === 'model') return diagnostic;
    return {
      kind: 'layer',
      time: diagnostic.time,
      cause: `The step Δt_c = ${formatNumber(layerDt)} is unstable or too long in the initial layer.`,
      remedy: 'Leave the layer step unset: the automatic one is stable at any ε.',
    };
  }
}
