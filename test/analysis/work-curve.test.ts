import { describe, expect, test } from 'vitest';
import { targetSentences } from '../../src-worker/analysis/at-target.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { traceWorkCurve } from '../../src-worker/analysis/trace-work-curve.js';
import { costAtTarget, variedSetting } from '../../src-worker/analysis/work-curve.js';
import { solve } from '../../src-worker/run/solve.js';

/** Each solve costs twice the one before. */
const curveOf = (errors, { end = 'floor', seconds = 1, uncertainty = 1e-14 } = {}) => ({
  setting: 'dt',
  end,
  points: errors.map((value, i) => ({
    value: 2 ** -i,
    cost: { seconds: seconds * 2 ** i, microSolves: 0, fEvals: 100 * seconds * 2 ** i, gEvals: 0 },
    errors: { error: { value, uncertainty, belowReference: value < uncertainty } },
  })),
});
const at = (curve, target) => costAtTarget(curve, target, 'seconds', 'error');
const FOURTH_ORDER = [0, 1, 2, 3, 4, 5].map((i) => 16 ** -i);

describe('the cost at a target', () => {
  test('follows a power law exactly between two solves', () => {
    expect(at(curveOf(FOURTH_ORDER), 1e-3).cost).toBeCloseTo(1e3 ** 0.25, 12);
  });

  test('is a bound where the loosest solve is good enough', () => {
    expect(at(curveOf(FOURTH_ORDER), 2)).toMatchObject({ cost: 1, isUpperBound: true });
  });

  test('is not reached by errors that cancel above the floor', () => {
    const found = at(curveOf([1e-2, 1e-3, 1e-8, 9e-5, 1e-4, 1e-4]), 1e-6);
    expect(found).toMatchObject({ status: 'floor', best: { value: 1e-4 } });
  });

  test('passes over a lucky solve on the way', () => {
    expect(at(curveOf(FOURTH_ORDER.with(1, 1e-9)), 16 ** -2).cost).toBeCloseTo(4, 12);
  });

  test('is reached on a plateau, though the error grows at far tighter values', () => {
    expect(at(curveOf([1e-3, 1e-6, 1e-6, 1e-6, 2e-5, 2e-5]), 1e-5).status).toBe('reached');
  });

  test('does not rest on a last solve that nothing confirms', () => {
    expect(at(curveOf([1e-2, 1e-3, 1e-9], { end: 'work-limit' }), 1e-6).status).toBe('work-limit');
  });

  test('is unknown under the reference’s own error', () => {
    expect(at(curveOf([1e-6, 1e-12], { uncertainty: 1e-9 }), 1e-10).status).toBe('below-reference');
  });
});

test('the verdict compares at equal error, and no scheme escapes by making no micro-solves', () => {
  const runs = [curveOf(FOURTH_ORDER, { seconds: 3 }), curveOf(FOURTH_ORDER), curveOf([0.1, 0.1, 0.1])].map(
    (curve, choice) => ({ choice, point: {}, label: 'ABC'[choice], target: 1 / 256, curve }),
  );
  expect(targetSentences(runs, 'microSolves', 'error')).toEqual([
    'At an end error of 0.00390625, B is the cheapest (400 evaluations).',
    'As a multiple of that, the cost is 3 for A.',
    'It is not reached by C (floor at 1.0e-1).',
  ]);
});

describe('a traced curve', () => {
  const eps = 0.01;
  const problem = { model: `x' = -y\n${eps}*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..2` };
  const reference = solveReference(problem);
  function trace(scheme, settings = {}, hooks = {}, budget = Infinity) {
    const spec = { problem, scheme, settings, repeat: 0 };
    return traceWorkCurve({ spec, run: solve(spec), reference }, hooks, budget);
  }

  test('varies the tolerance where there is one', () => {
    expect(['radau', 'auto', 'rk4', 'hmm1+1'].map((scheme) => variedSetting({ scheme }))).toEqual([
      'tol',
      'tol',
      'dt',
      'dt',
    ]);
  });

  test('finds the modelling error of the quasi-steady state as its floor', () => {
    // x = exp(−t) against exp(−(1 + ε)t).
    const { status, best } = at(trace('hmm0').curve, 1e-8);
    expect(status).toBe('floor');
    expect(best.value / (2 * eps * Math.exp(-2))).toBeGreaterThan(0.5);
    expect(best.value / (2 * eps * Math.exp(-2))).toBeLessThan(1.1);
  });

  test('names a setting that does reach the target', () => {
    const { point } = at(trace('radau').curve, 1e-9);
    const { final } = solve({ problem, scheme: 'radau', settings: { tol: point.value } });
    const [slow, fast] = [1, -1].map((sign) => (-1 + sign * Math.sqrt(1 - 4 * eps)) / (2 * eps));
    expect(Math.abs(final.x - ((-1 - fast) / (slow - fast)) * Math.exp(2 * slow))).toBeLessThan(1e-9);
  });

  test('goes on from a step that is unstable', () => {
    expect(at(trace('rk4', { dt: 0.05 }).curve, 1e-8).status).toBe('reached');
  });

  test('ends short of a loose solve that is no solution', () => {
    // RK4 is unstable here from a step of 0.028.
    const { points } = trace('rk4', { dt: 0.015 }).curve;
    expect(points[0].value).toBe(0.015);
  });

  test('stops at its budget, and a cancelled one holds nothing', () => {
    expect(trace('rk4', {}, {}, 0).curve).toMatchObject({ end: 'work-limit', points: { length: 1 } });
    const cancelled = trace('rk4', {}, { isCancelled: () => true });
    expect([cancelled.status, cancelled.curve]).toEqual(['cancelled', undefined]);
  });
});
