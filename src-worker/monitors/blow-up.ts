/** Solutions that leave the range of numbers or the equations' domain. */
import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import type { Kernels } from '../compile/kernels.js';
import { PRECISION, TINY, copy, firstNotFinite } from '../linalg/vectors.js';
import type { Position, Stepper } from '../solvers/core/stepper.js';
import { findConstraintFault } from './constraints.js';
import type { Monitor } from './monitor.js';

/** An adaptive solver is stuck at 1e-15 of its time. Growth by e within this share of it is far on the way there. */
const RUNAWAY_SHARE = 1e-6;
/** Growth by this factor within the error in time marks a pole. Within one step, it marks a start from zero. */
const POLE_GROWTH = 10;
/** Near a pole, a variable is this many times larger than ever in the first half of the run. */
const POLE_HEIGHT = 1e3;

export const DOMAIN_REMEDY = 'Look for a division by zero, or a root or logarithm of a negative number.';

/** The variable whose rate has no value, or else the one that changes fastest for its size. */
function culpritOf(state: Float64Array, rates: Float64Array): number {
  const speed = (i: number): number => Math.abs(rates[i] / state[i]) || 0;
  const undefinedAt = firstNotFinite(rates);
  return undefinedAt >= 0
    ? undefinedAt
    : rates.reduce((best, _, i) => (speed(i) > speed(best) ? i : best), 0);
}

/** A blow-up, if the variable that changes fastest is huge, or grows by a factor of e in less than `instant`. */
export function findBlowUp(
  names: string[],
  { time, state }: Position,
  rates: Float64Array,
  instant: number,
): Diagnostic | undefined {
  const culprit = culpritOf(state, rates);
  const value = state[culprit];
  const isLarge = rates.every((_, other) => Math.abs(value) > PRECISION * Math.abs(state[other]));
  if (!(isLarge && (rates[culprit] / value) * instant > 1) && !(Math.abs(value) > 1 / TINY)) return undefined;
  return {
    kind: 'blow-up',
    time,
    cause: `The solution blows up: ${names[culprit]} has reached ${formatNumber(value, 3)}, and grows ever faster.`,
    remedy:
      'Check the signs and parameters of the model, look for a denominator that nears zero, or end the run earlier.',
  };
}

/** Says why the full system cannot be followed from a position. */
export function explainBreakdown(kernels: Kernels, { time: elapsed, state }: Position): Diagnostic {
  const { system, rates } = kernels;
  const time = system.start + elapsed;
  const reach = RUNAWAY_SHARE * (elapsed || system.end - system.start);
  const ofConstraints = findConstraintFault(kernels, { time: elapsed, state }, reach);
  if (ofConstraints) return ofConstraints;
  copy(state, kernels.state, 0, system.size);
  kernels.state[system.size] = time;
  kernels.allRates();
  rates.fill(0, system.differentialCount);
  const blowUp = elapsed > 0 && findBlowUp(system.names, { time, state }, rates, RUNAWAY_SHARE * elapsed);
  if (blowUp) return blowUp;
  const culprit = culpritOf(state, rates);
  const [name, value] = [system.names[culprit], formatNumber(state[culprit], 3)];
  return {
    kind: 'model',
    time,
    cause: Number.isFinite(rates[culprit])
      ? `The solution cannot be continued: the step has shrunk to nothing. ${name} changes fastest, and is ${value}.`
      : `The equation of ${name} has no finite value here, where ${name} = ${value}.`,
    remedy: DOMAIN_REMEDY,
  };
}

/** For a scheme with a tolerance. Its errors move a pole in time, so it can end just short of one that it should have met. */
export class BlowUpMonitor implements Monitor {
  private readonly earlyPeaks: Float64Array;
  private readonly before: Float64Array;
  private readonly state: Float64Array;
  private readonly found: Diagnostic[] = [];
  private time = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly tolerance: number,
  ) {
    const { initial } = kernels.system;
    this.earlyPeaks = initial.map(Math.abs);
    this.before = initial.slice();
    this.state = initial.slice();
  }

  inspect(stepper: Stepper): void {
    const { earlyPeaks, before, state, time: from } = this;
    const { start, end, names } = this.kernels.system;
    const to = (this.time = stepper.time);
    if (to < end - start) {
      stepper.interpolate(to, before);
      if (2 * to < end - start)
        for (let i = 0; i < before.length; i++) earlyPeaks[i] = Math.max(earlyPeaks[i], Math.abs(before[i]));
      return;
    }
    stepper.interpolate(to, state);
    const stepsInError = (this.tolerance * to) / (to - from);
    const culprit = state.findIndex((value, i) => {
      const growth = value / before[i];
      const isHigh = Math.abs(value) > POLE_HEIGHT * earlyPeaks[i] && earlyPeaks[i] > 0;
      return isHigh && growth > 1 && growth < POLE_GROWTH && growth ** stepsInError > POLE_GROWTH;
    });
    if (culprit < 0) return;
    this.found.push({
      kind: 'accuracy',
      time: end,
      cause: `${names[culprit]} grows so fast at the end that its last value means nothing. It may be about to blow up.`,
      remedy: 'End the run earlier.',
    });
  }

  explain(breakdown: Position): Diagnostic {
    return explainBreakdown(this.kernels, breakdown);
  }

  warnings(): Diagnostic[] {
    return this.found;
  }
}
