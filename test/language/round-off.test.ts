import { expect, it } from 'vitest';
import { INTERMEDIATE_NOISE, RATE_NOISE, roundOffProgram } from '../../src-worker/system/round-off.js';
import { inputsOf, lower, ratesAt, unwritten } from './evaluate.js';
import { interpret } from './interpret.js';

function boundAt(system, state) {
  const noise = unwritten(system.size);
  interpret(roundOffProgram(system), {
    ...inputsOf(system, state),
    [RATE_NOISE]: noise,
    [INTERMEDIATE_NOISE]: unwritten(system.intermediateCount),
  });
  return noise[0] * Number.EPSILON;
}

it.each(['(x + 1e8) - 1e8', 'sum(k, (x + 1e8*k) - 1e8*k)/2'])('bounds the cancellation in %s', (text) => {
  const system = lower(`index k = 1..2\nx' = ${text}`);
  const error = Math.abs(ratesAt(system, [0.1])[0] - 0.1);
  expect(boundAt(system, [0.1])).toBeGreaterThan(error);
  expect(boundAt(system, [0.1])).toBeLessThan(100 * error);
});

it.each(['sqrt(x)', 'x^0.3', 'sqrt(max(x - 1, 0))'])('finds no round-off in %s at zero', (text) => {
  expect(boundAt(lower(`x' = ${text}`), [0])).toBe(0);
});

it('bounds a root at its branch point by what one last digit changes', () => {
  const system = lower("x' = sqrt(1 - x)");
  const [change] = ratesAt(system, [1 - Number.EPSILON / 2]);
  expect(boundAt(system, [1])).toBeGreaterThan(change);
  expect(boundAt(system, [1])).toBeLessThan(10 * change);
});
