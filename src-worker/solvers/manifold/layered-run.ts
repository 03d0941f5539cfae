import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { reachable } from '../../system/graph.js';
import { MODES } from '../../system/switches.js';
import { STATE } from '../../system/system.js';
import type { FixedSteps } from '../core/fixed-steps.js';
import { Breakdown, type AdaptiveStepper, type FullStepper, type Position } from '../core/stepper.js';
import type { Layer } from './layer.js';

/** The fixed steps that a scheme takes between layers. */
export interface OuterSteps {
  readonly steps: FixedSteps;
  /** Starts a new grid where a layer has ended. False where the field has no value. */
  begin(layer: Layer): boolean;
  interpolate(time: number, state: Float64Array): void;
  /** Exact in the slow variables. */
  sketch(time: number, state: Float64Array): void;
}

/** Whether a switch may depend on a fast variable. One that goes through an intermediate is taken to. */
const switchesOnFast = perKernels(({ system: { frozen, slowCount, size } }) =>
  reachable(frozen?.switches.map(({ argument }) => argument) ?? []).some((node) => {
    if (node.op !== 'load' || node.access.array === MODES) return false;
    const { array, slots } = node.access;
    const isFast = (slot: number): boolean => slot >= slowCount && slot < size;
    return array !== STATE || (typeof slots === 'number' ? isFast(slots) : slots.some(isFast));
  }),
);

/** A layer on the full system, then fixed steps; and the same again from every switch at which it is resumed. */
export class LayeredRun implements AdaptiveStepper {
  time = 0;
  /** Only the full system heeds it. Fixed steps keep to their grid, and are cut by their output. */
  stopTime = NaN;
  readonly isImplicit = false;
  /** Kept only in a model with switches. Its fast values are a sketch. */
  readonly state: Float64Array;
  /** When the first layer ended, in the model's time. */
  layerEnd: number | undefined;
  isInLayer = true;
  /** A failed step, whose span the full system is crossing: the equations may end at a switch within it. */
  failedStep: Breakdown | undefined;
  private hasMetSwitch = false;
  private readonly needsExactSketch: boolean;

  constructor(
    private readonly kernels: Kernels,
    readonly layer: Layer<FullStepper & Pick<AdaptiveStepper, 'restart'>>,
    private readonly outer: OuterSteps,
  ) {
    this.stopTime = kernels.system.end - kernels.system.start;
    this.state = kernels.system.initial.slice();
    this.needsExactSketch = switchesOnFast(kernels);
  }

  get pointsPerStep(): number {
    return this.isInLayer ? this.layer.stepper.pointsPerStep : 1;
  }

  step(): void {
    const { layer, outer, kernels, failedStep } = this;
    if (failedStep && this.time >= failedStep.time + outer.steps.dt) {
      if (!this.hasMetSwitch) throw failedStep;
      this.failedStep = undefined;
    }
    if (this.failedStep || !layer.isCrossed) {
      layer.step(this.stopTime);
      this.time = layer.stepper.time;
    } else if ((!this.isInLayer || this.leaveLayer()) && outer.steps.step()) {
      kernels.counts.steps++;
      this.time = outer.steps.time;
    } else {
      const breakdown = new Breakdown(outer.steps.previous);
      if (!kernels.system.frozen) throw breakdown;
      this.restart(this);
      this.failedStep = breakdown;
      this.hasMetSwitch = false;
      return this.step();
    }
    if (!kernels.system.frozen) return;
    if (this.isInLayer) copy(layer.stepper.state, this.state, 0, this.state.length);
    else outer.sketch(this.time, this.state);
  }

  interpolate(time: number, state: Float64Array): void {
    (this.isInLayer ? this.layer.stepper : this.outer).interpolate(time, state);
  }

  sketch(time: number, state: Float64Array): void {
    if (this.isInLayer || this.needsExactSketch) this.interpolate(time, state);
    else this.outer.sketch(time, state);
  }

  restart(from: Position): void {
    this.layer.stepper.restart(from);
    this.layer.reopen();
    this.time = from.time;
    this.isInLayer = this.hasMetSwitch = true;
  }

  resume(from: Position): void {
    this.restart(from);
  }

  private leaveLayer(): boolean {
    this.isInLayer = false;
    this.layerEnd ??= this.kernels.system.start + this.time;
    return this.outer.begin(this.layer);
  }
}
