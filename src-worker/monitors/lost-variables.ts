import type { Kernels } from '../compile/kernels.js';
import { eigenvalues } from '../linalg/eigenvalues.js';
import type { ScalePrograms } from '../solvers/core/error-scale.js';

/** Each costs two evaluations of the rates. */
export const MOST_PROBES = 16;

/**
 * The fastest rate at which a variable that has died out, to below `floor`, would grow back at the kernels' state. It
 * comes from differences, since a Jacobian can be quadratic in the model's size.
 */
export function regrowthRate(kernels: Kernels, extinct: number[], floor: number): number {
  if (extinct.length === 0) return 0;
  // Raising all at once finds the suspects, but counts what they feed to one another as growth.
  const together = slopesOf(kernels, extinct, floor);
  const suspects = extinct
    .map((variable, at) => ({ variable, slope: together[at] }))
    .sort((a, b) => b.slope - a.slope)
    .slice(0, MOST_PROBES);
  return Math.max(0, ...suspects.map(({ variable }) => slopesOf(kernels, [variable], floor)[0]));
}

/** How some rates answer when just the given variables are raised. Both points lie above any switch at zero. */
export function slopesOf(kernels: Kernels, variables: number[], by: number, answering = variables): number[] {
  const { state, rates } = kernels;
  const before = variables.map((i) => state[i]);
  const [lower, upper] = [by, 2 * by].map((value) => {
    for (const i of variables) state[i] = value;
    kernels.allRates();
    return answering.map((i) => rates[i]);
  });
  variables.forEach((i, at) => (state[i] = before[at]));
  return upper
    .map((rate, at) => (rate - lower[at]) / by)
    .map((slope) => (Number.isFinite(slope) ? slope : 0));
}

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
