import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy, vectors } from '../../linalg/vectors.js';
import { degreeOfFastRates } from '../../system/degree.js';
import type { Field } from '../core/runge-kutta.js';
import { driftOf, type MicroSolver } from './micro-solver.js';

/** The approximations Γⱼ of the slow manifold and the fields Fⱼ on them, at one point at a time. */
export interface Manifold {
  /** Laid out like a state, of which only the fast part counts. */
  readonly gamma: Float64Array[];
  readonly field: Float64Array[];
  /** Where the next search for Γ₀ starts, laid out likewise. Each evaluation leaves its own Γ₀ there. */
  readonly guess: Float64Array;
  /** The highest order that the last evaluation found; −1 for none. */
  readonly reached: number;
  /** Finds Γ₀ to Γ_order, and the fields of the orders below it. */
  evaluate(point: Float64Array, order: number): boolean;
  /** Set where `evaluate` also finds the top order's field, and a step's later stages are one call. */
  readonly fused?: FusedStages;
}

/** From `start`, its `slope`, the `step` and the corrections at its `middle` and `end`, `take` finds the `increment`. */
export interface FusedStages extends Record<
  'start' | 'slope' | 'step' | 'middle' | 'end' | 'increment',
  Float64Array
> {
  take(order: number, correctsManifold: boolean): void;
}

/** Sets `slope` to f at a point's slow variables and time, with the given fast variables. */
export function slowField(
  kernels: Kernels,
  point: Float64Array,
  fast: Float64Array,
  slope: Float64Array,
): void {
  loadState(kernels, point, fast);
  kernels.slowRates();
  copy(kernels.rates, slope, 0, slope.length);
}

export function loadState({ state, system }: Kernels, point: Float64Array, fast: Float64Array): void {
  copy(point, state, 0, system.slowCount);
  copy(fast, state, system.slowCount, system.size);
  state[system.size] = point[system.size];
}

export const fastRatesUseTime = perKernels(
  ({ system }) => degreeOfFastRates(system, (slot) => slot === system.size) > 0,
);

interface Frame {
  point: Float64Array;
  gamma: Float64Array[];
  field: Float64Array[];
  ahead: Float64Array;
}

/** The paper's recursion g(x, Γⱼ₊₁) = E ∇Γⱼ·Fⱼ, with the derivative taken as a difference along the flow. Its micro-solver must converge. */
export class DifferenceManifold implements Manifold {
  readonly gamma: Float64Array[];
  readonly field: Float64Array[];
  readonly guess: Float64Array;
  reached = -1;
  eta = NaN;
  /** One for each depth of the recursion. */
  private readonly frames: Frame[];
  private readonly drift: Float64Array;
  private readonly usesTime: boolean;

  constructor(
    private readonly kernels: Kernels,
    private readonly micro: MicroSolver,
    highestOrder: number,
    eta: number,
    private readonly isCentral = false,
  ) {
    const { system } = kernels;
    this.frames = Array.from({ length: highestOrder + 1 }, (_, depth) => ({
      point: new Float64Array(system.size + 1),
      gamma: vectors(highestOrder + 1 - depth, system.size),
      field: vectors(highestOrder + 1 - depth, system.slowCount),
      ahead: new Float64Array(system.size),
    }));
    this.gamma = this.frames[0].gamma;
    this.field = this.frames[0].field;
    this.guess = system.initial.slice();
    this.drift = driftOf(kernels);
    this.eta = eta;
    this.usesTime = fastRatesUseTime(kernels);
  }

  evaluate(point: Float64Array, order: number): boolean {
    this.reached = -1;
    return this.descend(point, 0, order);
  }

  private descend(point: Float64Array, depth: number, order: number): boolean {
    const { kernels, drift } = this;
    const { slowCount, differentialCount, size } = kernels.system;
    const { gamma, field, ahead } = this.frames[depth];
    for (let i = slowCount; i < size; i++) drift[i] = 0;
    if (!this.solve(point, this.guess, gamma[0])) return false;
    if (depth === 0) {
      this.reached = 0;
      copy(gamma[0], this.guess, slowCount, size);
    }
    for (let lower = 0; lower < order; lower++) {
      const slope = field[lower];
      slowField(kernels, point, gamma[lower], slope);
      const time = point[size];
      // A step that the time can represent exactly.
      const eta = this.usesTime ? time + this.eta - time || this.eta : this.eta;
      const inner = this.frames[depth + 1];
      for (let side = 1; side >= (this.isCentral ? -1 : 1); side -= 2) {
        for (let i = 0; i < slowCount; i++) inner.point[i] = point[i] + side * eta * slope[i];
        inner.point[size] = time + side * eta;
        if (!this.descend(inner.point, depth + 1, lower)) return false;
        if (side > 0) copy(inner.gamma[lower], ahead, slowCount, size);
      }
      const behind = this.isCentral ? inner.gamma[lower] : gamma[lower];
      const inverseWidth = (this.isCentral ? 0.5 : 1) / eta;
      for (let i = slowCount; i < differentialCount; i++) drift[i] = (ahead[i] - behind[i]) * inverseWidth;
      if (!this.solve(point, gamma[lower], gamma[lower + 1])) return false;
      if (depth === 0) this.reached = lower + 1;
    }
    return true;
  }

  private solve(point: Float64Array, guess: Float64Array, root: Float64Array): boolean {
    const { state, system } = this.kernels;
    loadState(this.kernels, point, guess);
    if (!this.micro.solve()) return false;
    copy(state, root, system.slowCount, system.size);
    return true;
  }
}

/** Fⱼ of a low order, by default the classical reduction, for checks that need a cheap picture of the slow motion. */
export class LeadingField implements Field {
  readonly count: number;

  constructor(
    private readonly kernels: Kernels,
    private readonly manifold: Manifold,
    private readonly order = 0,
  ) {
    this.count = kernels.system.slowCount;
  }

  evaluate(point: Float64Array, _stage: number, slope: Float64Array): boolean {
    if (!this.manifold.evaluate(point, this.order)) return false;
    slowField(this.kernels, point, this.manifold.gamma[this.order], slope);
    return true;
  }
}
