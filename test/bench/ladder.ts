/** The one rule by which every solver gets its time: see "Method" in docs/benchmarks.md. */
import { formatSeconds } from '../../src-worker/base/format.js';
import type { Case } from './cases.js';
import { cutOff, distance, type Session, type Solver } from './solver.js';

export const GOAL = 1e-7;
/** Rung r is the tolerance 10^(−r/4). */
const [PER_DECADE, LOOSEST, TIGHTEST] = [4, 2 * 4, 14 * 4];
/** This many tighter rungs must reach the goal too, so that a lucky cancellation does not count. */
const CONFIRMATIONS = 2;
/** Past the goal, quick solves go on to this error, for the chart. */
const [CHART_ERROR, QUICK_SECONDS] = [1e-10, 0.1];
const [SCAN_BUDGET, FINAL_BUDGET, FINAL_ROUNDS] = [0.02, 0.1, 3];
/** A variant is given up when it is this much slower than another, and still short of the goal. */
const HOPELESS = 1.5;
/** So is a solver that is this slow at this error, and slower by this factor than a decade before. */
const LAGGARD = { seconds: 0.7, error: 1e-5, growth: 1.15 };

export interface Point {
  rung: number;
  tolerance: number;
  seconds: number;
  error: number;
  microSolves?: number;
}

/** What the best point has least of. */
type CostOf = (point: Point) => number;

export interface Standing {
  solver: Solver;
  label: string;
  /** From loose to tight. */
  points: Point[];
  best?: Point;
  /** Why there is no best point. */
  reason: string;
}

async function climb(session: Session, exact: number[], timeToBeat: number, costOf: CostOf) {
  const measured = new Map<number, Point | undefined>();
  let reason = 'never reaches the goal';

  async function at(rung: number): Promise<Point | undefined> {
    if (measured.has(rung)) return measured.get(rung);
    const tolerance = Number((10 ** (-rung / PER_DECADE)).toPrecision(2));
    const answer = await session.solve(tolerance, SCAN_BUDGET);
    if (typeof answer === 'string') reason = answer;
    const point =
      typeof answer === 'string'
        ? undefined
        : {
            rung,
            tolerance,
            seconds: answer.seconds,
            microSolves: answer.microSolves,
            error: distance(exact, answer.slow),
          };
    return measured.set(rung, point).get(rung);
  }
  const passes = async (rung: number) => ((await at(rung))?.error ?? NaN) <= GOAL;
  const points = () => [...measured.values()].filter((point) => point !== undefined);
  async function isConfirmed(rung: number): Promise<boolean> {
    for (let next = 0; next <= CONFIRMATIONS; next++) if (!(await passes(rung + next))) return false;
    return true;
  }

  for (let rung = LOOSEST; rung <= TIGHTEST; rung += PER_DECADE) {
    const point = await at(rung);
    if (!point && reason === cutOff()) break;
    if (!point) continue;
    const isSlowing = point.seconds > LAGGARD.growth * (measured.get(rung - PER_DECADE)?.seconds ?? NaN);
    if (isSlowing && point.seconds > LAGGARD.seconds && point.error > LAGGARD.error) {
      reason = `given up: ${formatSeconds(point.seconds)} for ${point.error.toExponential(0)}`;
      break;
    }
    if (rung > LOOSEST && point.error <= GOAL && !(await passes(rung - PER_DECADE)))
      for (let between = rung - PER_DECADE + 1; between < rung; between++) await at(between);
    const hasGoneFar = point.error <= CHART_ERROR || point.seconds > QUICK_SECONDS;
    if (hasGoneFar && (await isConfirmed(rung))) break;
    if (point.seconds > HOPELESS * timeToBeat) break;
  }

  let best: Point | undefined;
  for (const point of points().sort((a, b) => costOf(a) - costOf(b)))
    if (!best && (await isConfirmed(point.rung))) best = point;
  for (let round = 0; best && round < (best.seconds > 5 * QUICK_SECONDS ? 1 : FINAL_ROUNDS); round++) {
    const again = await session.solve(best.tolerance, FINAL_BUDGET);
    if (typeof again !== 'string') best.seconds = Math.min(best.seconds, again.seconds);
  }
  return { points: points().sort((a, b) => a.rung - b.rung), best, reason };
}

export const secondsOf = (standing?: Standing) => standing?.best?.seconds ?? Infinity;

/** How the best variant of a solver does on a case. */
export async function measure(
  solver: Solver,
  problem: Case,
  costOf: CostOf = ({ seconds }) => seconds,
): Promise<Standing> {
  let leader: Standing | undefined;
  for (const [variant, open] of Object.entries(solver.variants)) {
    const session = open(problem);
    try {
      const found = await climb(session, problem.exact, secondsOf(leader), costOf);
      const standing = { solver, label: variant ? `${solver.name} (${variant})` : solver.name, ...found };
      if (!leader || secondsOf(standing) < secondsOf(leader)) leader = standing;
    } finally {
      session.close?.();
    }
  }
  return leader as Standing;
}
