/** What the coarse grids save on Chua, in micro-solves at the benchmark's error. */
import { formatCount, formatSeconds, NO_VALUE } from '../../src-worker/base/format.js';
import { caseOf } from './cases.js';
import { ownSolver } from './engine.js';
import { measure } from './ladder.js';
import { atMost, type Check, type Report } from './report.js';

const [T_END, MAX_MICRO_SOLVES, MAX_SHARE] = [100, 6000, 0.7];

export async function microSolves(): Promise<Report> {
  const rows = [['Scheme', 'ε', 'Micro-solves', 'Time', 'Error', 'Tolerance']];
  async function fewest(scheme: string, eps: number) {
    const problem = caseOf('Chua', 'chua', eps, T_END, []);
    const { best, reason } = await measure(ownSolver(scheme), problem, (point) => point.microSolves ?? NaN);
    const { microSolves: count = NaN, seconds = NaN } = best ?? {};
    const found = best
      ? [
          formatCount(count),
          formatSeconds(seconds),
          ...[best.error, best.tolerance].map((value) => value.toExponential(1)),
        ]
      : [reason, NO_VALUE, NO_VALUE, NO_VALUE];
    rows.push([scheme, String(eps), ...found]);
    const check: Check = {
      target: `Micro-solves of ${scheme} at ε = ${eps}, at most ${formatCount(MAX_MICRO_SOLVES)}`,
      measured: found[0],
      isMet: count <= MAX_MICRO_SOLVES,
    };
    return { count, seconds, check };
  }
  const [threeGrids, oneGrid, twoGrids] = [
    await fewest('mgt0+2', 0.02),
    await fewest('mgt2', 0.02),
    await fewest('mgt0+1', 0.002),
  ];
  const checks = [
    threeGrids.check,
    twoGrids.check,
    atMost('Micro-solves of mgt0+2 over mgt2', threeGrids.count / oneGrid.count, MAX_SHARE),
    atMost('Time of mgt0+2 over mgt2', threeGrids.seconds / oneGrid.seconds, 1),
  ];
  return { name: 'micro-solves', title: `Micro-solves for Chua, T = ${T_END}`, rows, checks };
}
