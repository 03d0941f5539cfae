import type { Kernels } from '../../compile/kernels.js';
import { FixedSteps } from '../core/fixed-steps.js';
import { RungeKutta, type OneStepMethod, STAGE, type Field } from '../core/runge-kutta.js';
import type { Position } from '../core/stepper.js';
import { type FusedStages, slowField, type Manifold } from '../manifold/manifold.js';
import { CoarseGrid } from './coarse-grid.js';
import type { HmmPlan } from './plan.js';

/** The field of HMM_K^L, and a step along it: F_K at every stage, plus each higher order's correction from its coarse grid. */
export class Multigrid implements Field, OneStepMethod {
  readonly count: number;
  step = NaN;
  readonly increment: Float64Array;
  readonly steps: FixedSteps;
  /** Γ_top − Γ_K when the top order was last evaluated. */
  readonly fastOffset: Float64Array;
  readonly grids: CoarseGrid[];
  readonly correctsManifold: boolean;
  /** The sums of the extrapolated corrections, at the middle and the end of the step. */
  private readonly middle: Float64Array;
  private readonly end: Float64Array;
  private readonly correctedFast: Float64Array;
  private readonly fused: FusedStages | undefined;
  private readonly macro: RungeKutta;
  private node = 0;
  /** How many levels are still in start-up, and so are evaluated at every stage. */
  private directLevels: number;

  constructor(
    private readonly kernels: Kernels,
    private readonly manifold: Manifold,
    private readonly plan: HmmPlan,
  ) {
    const { slowCount, size } = kernels.system;
    this.count = slowCount;
    this.correctsManifold = plan.correct === 'manifold' && plan.strides.length > 0;
    const [first, end] = this.correctsManifold ? [slowCount, size] : [0, slowCount];
    this.grids = plan.strides.map((stride, level) => new CoarseGrid(stride, plan.degrees[level], first, end));
    this.directLevels = this.grids.length;
    this.fused = manifold.fused;
    this.macro = new RungeKutta(this, size);
    this.increment = this.fused?.increment ?? this.macro.increment;
    this.middle = this.fused?.middle.subarray(0, end) ?? new Float64Array(end);
    this.end = this.fused?.end.subarray(0, end) ?? new Float64Array(end);
    this.correctedFast = new Float64Array(size);
    this.fastOffset = new Float64Array(size);
    this.steps = new FixedSteps(kernels.system, this, this, plan.dt);
  }

  /** Starts every grid afresh, since no correction carries over a switch. */
  begin({ time, state }: Position): boolean {
    for (const grid of this.grids) grid.clear();
    this.directLevels = this.grids.length;
    return this.steps.begin(time, state);
  }

  evaluate(point: Float64Array, stage: number, slope: Float64Array): boolean {
    const { kernels, manifold, grids, steps } = this;
    // A short last step ends between nodes.
    const isNode = stage === STAGE.node && (steps.taken === 0 || steps.share === 1);
    let sampledLevels = 0;
    if (isNode) {
      this.node = steps.taken;
      while (sampledLevels < grids.length && this.isDue(grids[sampledLevels])) sampledLevels++;
    }
    const top = this.plan.base + Math.max(sampledLevels, this.directLevels);
    if (!manifold.evaluate(point, top)) return false;
    if (!this.correctsManifold && !this.fused)
      slowField(kernels, point, manifold.gamma[top], manifold.field[top]);
    if (sampledLevels > 0) this.sample(sampledLevels);

    const correction = stage === STAGE.middle ? this.middle : this.end;
    const order = this.plan.base + this.directLevels;
    if (this.correctsManifold) {
      const gamma = manifold.gamma[order];
      for (let i = this.count; i < gamma.length; i++) this.correctedFast[i] = gamma[i] + correction[i];
      slowField(kernels, point, this.correctedFast, slope);
    } else {
      const field = manifold.field[order];
      for (let i = 0; i < slope.length; i++) slope[i] = field[i] + correction[i];
    }
    return true;
  }

  advance(from: Float64Array, firstSlope: Float64Array): boolean {
    const { fused, count, macro } = this;
    if (this.grids.length > 0) this.extrapolate(true);
    macro.step = this.step;
    if (!fused) return macro.advance(from, firstSlope);
    const { start, slope, step } = fused;
    for (let i = 0; i < count; i++) {
      start[i] = from[i];
      slope[i] = firstSlope[i];
    }
    start[start.length - 1] = from[start.length - 1];
    step[0] = this.step;
    fused.take(this.plan.base + this.directLevels, this.correctsManifold);
    return true;
  }

  /** Along the coming step, or else at its node alone. */
  private extrapolate(isAlongStep: boolean): void {
    const { grids, middle, end } = this;
    for (let i = 0; i < end.length; i++) middle[i] = end[i] = 0;
    for (let level = this.directLevels; level < grids.length; level++) {
      const grid = grids[level];
      grid.stepStart = this.node;
      grid.stepLength = isAlongStep ? this.steps.share : 0;
      grid.addTo(middle, end);
    }
  }

  private isDue(grid: CoarseGrid): boolean {
    return this.node === 0 || this.node === grid.lastNode + grid.stride;
  }

  private sample(levels: number): void {
    const { grids, fastOffset } = this;
    const { gamma, field } = this.manifold;
    const { base } = this.plan;
    const values = this.correctsManifold ? gamma : field;
    for (let level = 0; level < levels; level++)
      grids[level].sample(this.node, values[base + level + 1], values[base + level]);
    while (this.directLevels > 0 && grids[this.directLevels - 1].isReady) this.directLevels--;
    this.extrapolate(false);
    if (levels < grids.length) return;
    for (let i = this.count; i < fastOffset.length; i++)
      fastOffset[i] = gamma[base + levels][i] - gamma[base][i];
  }
}
