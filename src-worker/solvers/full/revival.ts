import type { Kernels } from '../../compile/kernels.js';
import { eigenvalues } from '../../linalg/eigenvalues.js';
import type { ScalePrograms } from './error-scale.js';
import { MOST_PROBES, slopesOf } from './extinction.js';

/** A variable that only crosses zero is not below its error for so many steps in a row. */
const STEPS_TO_DIE = 3;
/** Growth by up to this many times the variables' own rate is theirs, and so is a factor of e in an oscillation. */
const OWN_GROWTH = 4;

/** Notices variables that have fallen below their error, and then grow back from that error alone. */
export class RevivalWatch {
  /** Steps in a row below the error. NaN until the variable has once been above it. */
  private readonly lowSteps: Float64Array;
  /** The error within which each dead variable was lost, and 0 for the living. */
  private readonly ceilings: Float64Array;
  /** The highest share of its ceiling that a dead variable had after the last step. */
  private height = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly scale: ScalePrograms,
  ) {
    this.lowSteps = kernels.system.initial.map((value) => (value === 0 ? NaN : 0));
    this.ceilings = new Float64Array(kernels.system.size);
  }

  get dead(): number[] {
    return [...this.ceilings.keys()].filter((i) => this.ceilings[i] > 0);
  }

  /** Whether that has happened in the step that has led to the kernels' state. */
  find(state: Float64Array, step: number): boolean {
    const { lowSteps, ceilings, scale } = this;
    const { weights, floored } = scale.arrays;
    let height = 0;
    for (let i = 0; i < state.length; i++)
      if (ceilings[i] > 0) height = Math.max(height, Math.abs(state[i]) / ceilings[i]);
    if (height > 1 && this.isOwnGrowth(state, Math.log(height / this.height), step)) return true;
    const floor = scale.resolutionOf(state);
    this.height = 0;
    for (let i = 0; i < state.length; i++) {
      const size = Math.abs(state[i]);
      const error = Math.max(floor * floored[i], 1 / weights[i]);
      lowSteps[i] = size > error ? 0 : lowSteps[i] + 1;
      if (size > ceilings[i]) ceilings[i] = 0;
      if (ceilings[i] === 0 && lowSteps[i] >= STEPS_TO_DIE) ceilings[i] = error;
      if (ceilings[i] > 0) this.height = Math.max(this.height, size / ceilings[i]);
    }
    return false;
  }

  private isOwnGrowth(state: Float64Array, logGrowth: number, step: number): boolean {
    const { ceilings, kernels } = this;
    const heightOf = (i: number): number => Math.abs(state[i]) / ceilings[i];
    const dead = this.dead.sort((a, b) => heightOf(b) - heightOf(a));
    if (logGrowth === Infinity || this.hasInflux(state, dead)) return false;
    // Variables that each decay alone may still grow together.
    const group = dead.slice(0, MOST_PROBES);
    const slopes = group.map((i) => slopesOf(kernels, [i], ceilings[i], group));
    const rate = Math.max(...eigenvalues(slopes).map(({ real }) => real));
    return rate > 0 && logGrowth < 1 + OWN_GROWTH * rate * step;
  }

  /** Whether the first of the dead would leave zero without their help. */
  private hasInflux(state: Float64Array, dead: number[]): boolean {
    const before = state.slice();
    for (const i of dead) state[i] = 0;
    this.kernels.allRates();
    state.set(before);
    return this.kernels.rates[dead[0]] !== 0;
  }
}
