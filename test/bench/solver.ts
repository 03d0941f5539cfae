/** What the benchmark asks of a solver, ours or a peer. */
import type { Look } from '../../src-worker/figures/look.js';
import type { Case } from './cases.js';

export interface Solution {
  seconds: number;
  /** The slow variables at the end time. */
  slow: number[];
  /** Only our own schemes count them. */
  microSolves?: number;
}

/** A solve longer than this is cut off. */
export const CAP_SECONDS = 2;
export const cutOff = (seconds = CAP_SECONDS) => `cut off at ${seconds} s`;

/** A solver that is set up for one case. */
export interface Session {
  /** The best time of the solves that fit into `budget` seconds, or why there is none. */
  solve(tolerance: number, budget: number): Promise<Solution | string>;
  close?(): void;
}

export interface Solver {
  name: string;
  look: Look;
  isPeer: boolean;
  /** How to install it, if it is missing. */
  missing?: string;
  /** Its configurations by name, of which the best one counts. */
  variants: Record<string, (problem: Case) => Session>;
}

export const distance = (a: number[], b: number[]) => Math.hypot(...a.map((value, i) => value - b[i]));
