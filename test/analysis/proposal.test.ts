import { expect, test } from 'vitest';
import { paperCostRatio, proposeScheme } from '../../src-worker/analysis/proposal.js';
import { checkModel } from '../../src-worker/reduce/check.js';
import { distance, paperCase, soundRun } from '../support/runs.js';

const { problem, slow } = paperCase('enzyme', 0.02);
const { scales } = checkModel(problem).assumptions;

test("the cost ratio is the paper's sum over the levels", () => {
  expect(paperCostRatio([5])).toBeCloseTo(1 + 1 / 5, 12);
  expect(paperCostRatio([4, 4])).toBeCloseTo(1 + 1 / 4 + 2 / 16, 12);
});

test.each([1, 2, 3, 4])(
  'the proposal for order %d has the error of the direct scheme, at the predicted cost',
  (order) => {
    const { scheme, base, levels, settings, microSolves } = proposeScheme(order, scales, 20);
    expect(base + levels + 1).toBe(order);
    const result = soundRun(problem, scheme, settings);
    expect(distance(result, slow) / distance(soundRun(problem, `hmm${order - 1}`), slow)).toBeLessThan(2);
    expect(Math.abs(result.cost.microSolves / microSolves - 1)).toBeLessThan(0.2);
  },
);
