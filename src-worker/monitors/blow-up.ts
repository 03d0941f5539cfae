import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import type { Kernels } from '../compile/kernels.js';
import { PRECISION, copy, firstNotFinite } from '../linalg/vectors.js';
import { NumericalFailure } from '../solvers/core/stepper.js';
import type { System } from '../system/system.js';

/** Says why an adaptive solver can go no further from a state. */
export function breakdown(kernels: Kernels, state: Float64Array, elapsed: number): NumericalFailure {
  const { system, rates } = kernels;
  const time = system.start + elapsed;
  copy(state, kernels.state, 0, system.size);
  kernels.state[system.size] = time;
  kernels.allRates();
  const undefinedAt = firstNotFinite(rates);
  const speed = (i: number): number => Math.abs(rates[i] / state[i]) || 0;
  const culprit =
    undefinedAt >= 0 ? undefinedAt : rates.reduce((best, _, i) => (speed(i) > speed(best) ? i : best), 0);
  const name = system.names[culprit];
  const value = formatNumber(state[culprit], 3);
  const isLarge = state.every((other) => Math.abs(state[culprit]) > PRECISION * Math.abs(other));
  const isGrowing = isLarge && rates[culprit] * state[culprit] > 0 && speed(culprit) * elapsed > 1e6;
  if (elapsed > 0 && (isGrowing || Math.abs(state[culprit]) > 1e290)) {
    const cause = `The solution blows up: ${name} has reached ${value}, and grows ever faster.`;
    return new NumericalFailure({
      kind: 'blow-up',
      time,
      cause,
      remedy:
        'Check the signs and parameters of the model, look for a denominator that nears zero, or end the run earlier.',
    });
  }
  return new NumericalFailure({
    kind: 'model',
    time,
    cause:
      undefinedAt >= 0
        ? `The equation of ${name} has no finite value here, where ${name} = ${value}.`
        : `The solution cannot be continued: the step has shrunk to nothing. ${name} changes fastest, and is ${value}.`,
    remedy: 'Look for a division by zero, or a root or logarithm of a negative number.',
  });
}

/** Growth by this factor within the error in time marks a pole. Within one step, it marks a start from zero. */
const POLE_GROWTH = 10;
/** Near a pole, a variable is this many times larger than ever in the first half of the run. */
const POLE_HEIGHT = 1e3;

/** A run can end just short of a pole that it should have met, since its errors move the pole in time. */
export class PoleWatch {
  private readonly earlyPeaks: Float64Array;
  private readonly before: Float64Array;

  constructor(private readonly system: System) {
    this.earlyPeaks = system.initial.map(Math.abs);
    this.before = system.initial.slice();
  }

  /** Takes the state after each step. Times count from the start. */
  find(state: Float64Array, from: number, to: number, tolerance: number): Diagnostic | undefined {
    const { earlyPeaks, before } = this;
    const { start, end, names } = this.system;
    if (to < end - start) {
      copy(state, before, 0, state.length);
      if (2 * to < end - start)
        for (let i = 0; i < state.length; i++) earlyPeaks[i] = Math.max(earlyPeaks[i], Math.abs(state[i]));
      return undefined;
    }
    const stepsInError = (tolerance * to) / (to - from);
    const culprit = state.findIndex((value, i) => {
      const growth = value / before[i];
      const isHigh = Math.abs(value) > POLE_HEIGHT * earlyPeaks[i] && earlyPeaks[i] > 0;
      return isHigh && growth > 1 && growth < POLE_GROWTH && growth ** stepsInError > POLE_GROWTH;
    });
    if (culprit < 0) return undefined;
    return {
      kind: 'accuracy',
      time: end,
      cause: `${names[culprit]} grows so fast at the end that its last value means nothing. It may be about to blow up.`,
      remedy: 'End the run earlier.',
    };
  }
}
