/** Claims about runs, as plain data. */
import type { Problem } from '../base/types.js';
import type { SchemeChoice } from './choices.js';
import type { Sweep } from './sweep.js';

export type ClaimQuantity =
  /** The slope of the final error against a swept parameter. */
  | { kind: 'order'; parameter: string }
  /** The slope, against time, of the error over the size of the solution: 1 is linear growth. */
  | { kind: 'growth' }
  /** The final error over the size of the solution. */
  | { kind: 'relative-error' }
  /** The final error, or the count of micro-solves, as a multiple of another scheme's. */
  | { kind: 'error-ratio' | 'cost-ratio'; over: SchemeChoice }
  /** The distance from another scheme's final state, as a share of that scheme's error. */
  | { kind: 'distance'; over: SchemeChoice };

export interface StudyClaim {
  text: string;
  of: SchemeChoice;
  quantity: ClaimQuantity;
  /** The claim holds if the quantity lies within these bounds, at every point of the sweep. */
  atLeast?: number;
  atMost?: number;
}

/** Claims, and the problem that they are made of. A `Study` is one. */
export interface ClaimSet {
  experiment: Problem & { sweeps?: Sweep[] };
  claims: StudyClaim[];
}

export interface Judgement {
  claim: string;
  /** The bounds, such as `1.75 to 2.25`. */
  expected: string;
  /** Such as `2.01`; or why nothing was measured. */
  measured: string;
  /** The numbers behind `measured`: one, or one for each point of the sweep. */
  values: number[];
  verdict: 'holds' | 'fails' | 'not measured';
}
