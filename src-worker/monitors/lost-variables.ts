import type { Kernels } from '../compile/kernels.js';
import { eigenvalues } from '../linalg/eigenvalues.js';
import type { ScalePrograms } from '../solvers/core/error-scale.js';

/** Each costs two evaluations of the rates. */
const MAX_PROBES = 16;
/** A variable that only crosses zero is not below its error for so many steps in a row. */
const STEPS_TO_DIE = 3;

/** The variables that have fallen below their error, so that a solver no longer sees what they do. */
export class LostVariables {
  /** The logarithm of the growth by which one came back into view in the last step; NaN if none did. */
  surfacing = NaN;
  readonly hasMoved: Uint8Array;
  /** Steps in a row below the error. NaN until the variable has once been above it. */
  private readonly lowSteps: Float64Array;
  /** The error within which each variable was lost, and 0 for the others. */
  private readonly ceilings: Float64Array;
  /** The highest share of its ceiling that a lost variable had after the last step. */
  private height = 0;
  private readonly state: Float64Array;

  /** It reads the variables from the kernels' state. */
  constructor(
    private readonly kernels: Kernels,
    private readonly scale: ScalePrograms,
    state: Float64Array,
  ) {
    const { initial, size, differentialCount } = kernels.system;
    // A constrained variable has no rate by which to grow back.
    this.state = state.subarray(0, differentialCount);
    this.lowSteps = initial.map((value) => (value === 0 ? NaN : 0));
    this.ceilings = new Float64Array(size);
    this.hasMoved = new Uint8Array(size);
  }

  /** The nearest to coming into view first. */
  get slots(): number[] {
    const { state, ceilings, hasMoved, scale } = this;
    const floor = scale.resolutionOf(state);
    const heightOf = (i: number): number => Math.abs(state[i]) / (ceilings[i] || floor) || 0;
    return [...state.keys()]
      .filter((i) => ceilings[i] > 0 || (hasMoved[i] && scale.isLost(i, state[i], floor)))
      .sort((a, b) => heightOf(b) - heightOf(a));
  }

  /** Sets `surfacing` for the step that has led to the state. Call `update` when done with that step. */
  look(): void {
    const { state, ceilings } = this;
    let height = 0;
    for (let i = 0; i < state.length; i++)
      if (ceilings[i] > 0) height = Math.max(height, Math.abs(state[i]) / ceilings[i]);
    this.surfacing = height > 1 ? Math.log(height / this.height) : NaN;
  }

  update(): void {
    const { state, lowSteps, ceilings, scale, hasMoved } = this;
    const { weights, floored } = scale.arrays;
    const { initial } = this.kernels.system;
    const floor = scale.resolutionOf(state);
    this.height = 0;
    for (let i = 0; i < state.length; i++) {
      const size = Math.abs(state[i]);
      const error = Math.max(floor * floored[i], 1 / weights[i]);
      if (state[i] !== initial[i]) hasMoved[i] = 1;
      lowSteps[i] = size > error ? 0 : lowSteps[i] + 1;
      if (size > ceilings[i]) ceilings[i] = 0;
      if (ceilings[i] === 0 && lowSteps[i] >= STEPS_TO_DIE) ceilings[i] = error;
      if (ceilings[i] > 0) this.height = Math.max(this.height, size / ceilings[i]);
    }
  }

  /**
   * How fast they would grow back, alone or together. It comes from differences, since a Jacobian can be quadratic in
   * the model's size.
   */
  growthRate(): number {
    const { slots, ceilings } = this;
    if (slots.length === 0) return 0;
    const floor = this.scale.resolutionOf(this.state);
    // Raising all at once finds the suspects, but counts what they feed to one another as growth.
    const together = slots.length > MAX_PROBES ? this.slopes(slots, floor, slots) : [];
    const group = [...slots.keys()]
      .sort((a, b) => together[b] - together[a] || a - b)
      .slice(0, MAX_PROBES)
      .map((at) => slots[at]);
    const slopes = group.map((i) => this.slopes([i], Math.max(ceilings[i], floor), group));
    return Math.max(0, ...eigenvalues(slopes).map(({ real }) => real || 0));
  }

  /** Whether the first of them would leave zero without their help. */
  hasInflux(): boolean {
    const { state, slots, kernels } = this;
    const before = state.slice();
    for (const i of slots) state[i] = 0;
    kernels.allRates();
    state.set(before);
    return kernels.rates[slots[0]] !== 0;
  }

  /** How some rates answer when just the given variables are raised. Both points lie above any switch at zero. */
  private slopes(raised: number[], by: number, answering: number[]): number[] {
    const { state, kernels } = this;
    const before = raised.map((i) => state[i]);
    const [lower, upper] = [by, 2 * by].map((value) => {
      for (const i of raised) state[i] = value;
      kernels.allRates();
      return answering.map((i) => kernels.rates[i]);
    });
    raised.forEach((i, at) => (state[i] = before[at]));
    return upper
      .map((rate, at) => (rate - lower[at]) / by)
      .map((slope) => (Number.isFinite(slope) ? slope : 0));
  }
}
