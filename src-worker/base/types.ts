/** Plain data that crosses threads, processes and project files. */

/** What to solve, whichever scheme solves it. */
export interface Problem {
  /** The text of a model. */
  model: string;
  /** Values that replace the model's own. */
  parameters?: Record<string, number>;
  /** Initial values that replace the model's own, by variable, family or member. */
  initial?: Record<string, number>;
  /** Variables, families or reactions that replace the model's own choice of fast variables. */
  fast?: string[];
  /** The end time, or an expression of parameters such as `1/eps`. */
  tEnd?: number | string;
  /** Output points, both ends included. They never change the answer. With 0, a run keeps no curves. */
  samples?: number;
  /** The variables, quantities or families whose samples are kept; by default all. `final` always has all. */
  store?: string[];
  /** Spaces the output points evenly on a logarithmic axis of time. */
  logTime?: boolean;
  /** Numbers to take from the solution, by name, such as `{ peak: 'max(v) from 500' }`. */
  measures?: Record<string, string>;
  /** The times of the output points, in place of `samples`. They are sorted, and a repeated one counts once. */
  times?: number[];
  /** Data to hold the solution against. A run then has `residuals`, and the measure `rms`. */
  observations?: Observations;
}

export interface Observations {
  /** In any order, and a time may be repeated. */
  times: number[];
  /** By variable or quantity: a value for each time, or null where there is none. */
  values: Record<string, (number | null)[]>;
}

/** Every setting is optional, and a scheme ignores those that do not apply to it. */
export interface SchemeSettings {
  /** The macro step Δt, or the step of `rk4`. */
  dt?: number;
  /** The coarsening ratio P, or one per level. */
  ratio?: number | number[];
  /** The extrapolation degree m, or one per level. */
  degree?: number | number[];
  /** The step η of the difference along the flow. */
  eta?: number;
  /** The step Δt_c in the initial layer. */
  layerDt?: number;
  micro?: 'newton' | 'euler' | 'exact';
  /** Euler's step, as a multiple of ε. */
  microStep?: number;
  microSteps?: number;
  derivative?: 'forward' | 'central' | 'taylor';
  correct?: 'field' | 'manifold';
  /** The relative tolerance of the adaptive schemes. */
  tol?: number;
}

export type SettingName = keyof SchemeSettings;

export interface RunSpec {
  problem: Problem;
  /** `hmmK`, `hmmK+L`, `auto`, `rk4`, `rk8` or `radau`. */
  scheme: string;
  settings?: SchemeSettings;
  /** Report the best time of at least this many solves. */
  repeat?: number;
  /** The time is that of the one recorded solve, as in a large sweep. It is no part of the run's key. */
  timedOnce?: boolean;
  /** Lowers the bound on the points of all traces. It changes no number, and is no part of the run's key. */
  maxTracePoints?: number;
  /** `mgtK+L` keeps to its order even where the scales are too close for it, so that its whole error shows. */
  staysReduced?: boolean;
}

export interface RunHooks {
  /** Called every few tens of milliseconds with the share done, from 0 to 1. */
  onProgress?: (share: number) => void;
  /** Polled as often; returning true ends the run as `cancelled`. */
  isCancelled?: () => boolean;
}

export type DiagnosticKind =
  | 'fold'
  | 'separation'
  | 'micro-solver'
  | 'round-off'
  | 'macro-step'
  | 'blow-up'
  | 'layer'
  | 'settings'
  | 'model'
  | 'accuracy'
  | 'discontinuity'
  | 'stiffness'
  | 'event'
  | 'constraint'
  | 'internal';

/** A warning, or the reason for a failure. */
export interface Diagnostic {
  kind: DiagnosticKind;
  /** The model time at which it was first seen, where there is one. */
  time?: number;
  cause: string;
  remedy: string;
}

/** An evaluation is one computation of the whole of f, of g or of a Jacobian at one point. */
export interface Cost {
  seconds: number;
  /** Accepted steps, those of the initial layer included. */
  steps: number;
  microSolves: number;
  fEvals: number;
  gEvals: number;
  jacobians: number;
  factorizations: number;
}

/** Points chosen by a curve's shape, its turning points among them. A NaN marks a gap. */
export interface Trace {
  times: Float64Array;
  values: Float64Array;
  /** How far the line through them may stray from the computed points, as a share of the curve's height. */
  tolerance: number;
}

/** One variable or named quantity over time. */
export interface Column {
  /** Members of a family are called `x[3]` or `y[2,3]`. */
  name: string;
  role: 'slow' | 'fast' | 'quantity';
  values: Float64Array;
  /** The extremes between sample i − 1 and sample i, so that charts keep what falls between samples. */
  low: Float64Array;
  high: Float64Array;
  /** Absent where the run has too many curves, or this one too many turns, for the bound on a result's size. */
  trace?: Trace;
}

/** The bulky part of a result. A failed run holds the samples up to its failure. */
export interface Series {
  times: Float64Array;
  columns: Column[];
  /** The cost spent up to each of its own, fewer, times. `evaluations` is fEvals + gEvals. */
  cost: { times: Float64Array; seconds: Float64Array; microSolves: Float64Array; evaluations: Float64Array };
  /** For a model with events. */
  events?: EventSeries;
}

export interface EventSeries {
  /** The instants at which any fired. Of very many, an even selection. */
  times: Float64Array;
  /** At each sample: how many had fired, and when the last did. */
  counts: Float64Array;
  lastTimes: Float64Array;
  /** The slow variables just before the last instant. */
  beforeLast: Float64Array;
}

/** How `auto` divided a run between the slow manifold and the full system. */
export interface Reduction {
  /** The share of the time span on the slow manifold. */
  share: number;
  /** The highest order in ε that it used there. */
  order: number;
  /** The largest relative change that one more order would have made to a step. */
  modellingError: number;
  /** What kept it on the full system for longest. */
  reason: 'layer' | 'repelling' | 'separation' | 'cheaper' | 'no-fast-variables';
  /** From when to when it solved the full system. Of very many stretches, the nearest are joined. */
  fullStretches: [number, number][];
  /** The fast variables and reactions, if the scheme has found them itself. */
  fast?: string[];
}

/** The grid of one level of a multigrid run. */
export interface LevelGrid {
  /** The order in ε that it samples: F for the base level, and a correction δ above it. */
  order: number;
  /** How many nodes it had. Of many, `times` holds every `stride`-th. */
  nodes: number;
  stride: number;
  times: number[];
  /** The step that led to each of those nodes; 0 for the first of a stretch. */
  steps: number[];
  /** The size of its correction there, as a share of the size of F. It is 1 for the base level. */
  sizes: number[];
}

export interface RunResult {
  status: 'ok' | 'failed' | 'cancelled';
  /** The version of the engine that computed it. */
  engine: string;
  scheme: string;
  /** The settings that the scheme used, defaults filled in. */
  settings: SchemeSettings;
  /** Every parameter of the model, as used. */
  parameters: Record<string, number>;
  tStart: number;
  tEnd: number;
  /** The names of the slow variables, over which errors are measured. */
  slow: string[];
  /** Every variable and named quantity at the end time; empty unless the run is `ok`. */
  final: Record<string, number>;
  cost: Cost;
  /** Set if repeats did not confirm `cost.seconds`, or other programs had a share in it. */
  noisyTime?: boolean;
  /** Set in a large sweep, where `cost.seconds` is that of one solve and may include warming up. */
  timedOnce?: boolean;
  /** The time of the pilot solve that chooses default steps, taken once. `cost.seconds` leaves it out. */
  pilotSeconds?: number;
  /** When the initial layer ended, for the schemes that have one. */
  layerEnd?: number;
  reduction?: Reduction;
  /** For the schemes whose levels choose their own steps, from the lowest order up. */
  levels?: LevelGrid[];
  /** Their estimate of what the orders left out would change over the run, as a share of a variable's size. */
  modellingError?: number;
  /** How many events fired, in a model that has any. */
  events?: number;
  /** The problem's measures. One is NaN where there is no such value, and all are unless the run is `ok`. */
  measures?: Record<string, number>;
  /** Observed less computed, for each of the problem's observations; NaN where either is missing. Absent with `samples: 0`. */
  residuals?: Record<string, number[]>;
  warnings: Diagnostic[];
  failure?: Diagnostic;
  series: Series;
}

/** A tightly converged solution of the full system. */
export interface ReferenceResult extends RunResult {
  /** An estimate of its own ℓ² error in the slow variables at the end time, and at each sample. */
  uncertainty: number;
  uncertaintyOverTime: Float64Array;
  /** An estimate of its largest error over the samples, for each of `series.columns`. */
  uncertaintyByColumn?: number[];
  /** An estimate of its error in each measure. */
  uncertaintyByMeasure?: Record<string, number>;
}
