import type { TimeScales } from '../solvers/hmm/guide.js';
import type { Diagnostic } from '../base/types.js';

/** One plain statement about a model. */
export interface Finding {
  topic: string;
  verdict: 'good' | 'doubtful' | 'bad';
  text: string;
  /** Set where the check ran out of its budget of work. The verdict is then `doubtful`. */
  undetermined?: true;
}

/** The topic of the finding that the trajectory was not followed to its end. */
export const WHOLE_SPAN = 'Whole span';

/** A choice of fast variables and reactions. */
export interface Split {
  /** Variables, families or reactions. */
  fast: string[];
  /** The formulas of what stays slow: pools, and variables by themselves. */
  slow: string[];
  /** How many variables a reduction is rid of. */
  eliminated: number;
  /** The `maxError` of a run at order 0 and at order 1. NaN where that run did not stay reduced, or took too much work. */
  maxErrors: number[];
  /** It, in a chemist's words. */
  description: string;
  /** The factor that an order in ε gains: its median over time. */
  separation: number;
  /** The share of the time for which the fast variables attract, and are clearly faster. */
  share: number;
}

/** What a model's trajectory says about reducing it. */
export interface ModelCheck {
  tStart: number;
  tEnd: number;
  /** Why the trajectory ended early, if it did. */
  failure?: Diagnostic;
  /** The points at which it was examined. */
  times: Float64Array;
  /** The time scales at those points, the fastest first. */
  modes: Float64Array[];
  /** For the leading modes that are fast: the reactions that make each, by their share in it over time. */
  modeReactions: { name: string; share: number }[][];
  /** Every good split, the most useful first. */
  splits: Split[];
  /** The first of those. Absent if there is none, or if the model names it already. */
  proposal?: Split;
  /** Of hmm0, hmm1 and so on: the largest error of a slow variable, as a share of its size. */
  orderErrors?: number[];
  /** The paper's assumptions at each point, NaN in the initial layer and where undefined. Absent with no fast variables. */
  assumptions?: {
    /** The dissipation rate β of g: minus the largest eigenvalue of the symmetric part of ∂g/∂y. */
    dissipation: Float64Array;
    /** The slowest rate at which the fast variables are really drawn in, per unit of the model's time. */
    decayRate: Float64Array;
    /** The one-sided Lipschitz constant λ₀ of the reduced field. */
    lipschitz: Float64Array;
    /** For the parameter guide. */
    scales: TimeScales;
  };
  findings: Finding[];
}

/** The error of one split over one or two parameters. */
export interface ErrorMap {
  /** The fast variables and reactions; unset where they are those of the model. */
  fast?: string[];
  axes: { name: string; values: number[] }[];
  /** Every combination, with the last axis running fastest. `maxErrors` are those of orders 0, 1 and 2, and NaN where there is no reduction. */
  points: { values: number[]; maxErrors: number[] }[];
}

/** A part of the plane of one slow and one fast variable. */
export interface ManifoldView {
  slow: string;
  fast: string;
  slowRange: [number, number];
  fastRange: [number, number];
}

/** The branches of g = 0 within a view, as points [slow, fast]. None where other variables or time move them. */
export type ManifoldCurves = { attracting: boolean; points: [number, number][] }[];

/** A rectangle in the plane of two variables, the horizontal one first. */
export type PlaneView = [PlaneSide, PlaneSide];

interface PlaneSide {
  name: string;
  range: [number, number];
}

export interface Nullclines {
  /** The view that was asked for, or a wider one. */
  view: PlaneView;
  /** One for each side of the view. A NaN marks a gap. */
  lines: { x: number[]; y: number[] }[];
  /** The time at which they hold, if the rates change with time. */
  time?: number;
}
