import { formatNumber } from '../../analysis/format.js';
import type { Kernels } from '../../compile/kernels.js';
import { PRECISION, copy, firstNotFinite } from '../../linalg/vectors.js';
import { NumericalFailure } from '../stepper.js';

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
