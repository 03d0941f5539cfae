/** Plain data about experiments and their runs. All of it can cross IPC. */
import type { DataFile } from '../../src-worker/analysis/data/observations.js';
import type { SchemeChoice } from '../../src-worker/analysis/choices.js';
import type { ErrorMeasure } from '../../src-worker/analysis/error-measure.js';
import type { MeasuredError } from '../../src-worker/run/errors.js';
import type { RunPlace } from '../../src-worker/analysis/measured-run.js';
import type { Sweep } from '../../src-worker/analysis/sweep.js';
import type { WorkCurve, WorkCurveResult } from '../../src-worker/analysis/work-curve.js';
import type { Problem, ReferenceResult, RunResult, RunSpec } from '../../src-worker/base/types.js';

export type { SchemeChoice, Sweep };

/** One problem, and the schemes to compare on it. */
export interface Experiment extends Omit<Problem, 'observations'> {
  /** The table from which its runs take their observations. */
  data?: DataFile;
  schemes: SchemeChoice[];
  sweeps?: Sweep[];
  /** The study of the paper whose claims its results are held against. */
  study?: string;
  /** Whether errors are measured against a reference solution. They are unless this is false. */
  reference?: boolean;
  /** Report the best time of at least this many solves. */
  repeat?: number;
  /** The error that the verdict and the charts use; `error` if absent. It changes no run. */
  rankBy?: ErrorMeasure;
  /** The error at which the schemes are compared. With one, each run also gets a work-precision curve. */
  target?: number;
}

export interface PlannedRun extends RunPlace {
  /** The run's place in its plan. Unlike the key, it differs between two equal runs. */
  index: number;
  /** A hash of the problem, the scheme and its settings. */
  key: string;
  spec: RunSpec;
  /** The key of the reference that measures this run's error; absent when none is wanted. */
  referenceKey?: string;
  /** The experiment's target error, and the key of this run's curve. Both are absent without a target. */
  target?: number;
  curveKey?: string;
}

/** A run that has ended, as `ok`, `failed` or `cancelled`. */
export interface RunRecord extends PlannedRun {
  result: RunResult;
  /** Absent until the reference is known, and for good if there is none or it did not finish. */
  error?: MeasuredError;
  curve?: WorkCurve;
}

/** A curve that has ended. Only one that is `ok` holds its points. */
export interface CurveRecord {
  key: string;
  result: WorkCurveResult;
}

/** A reference that has ended, as `ok`, `failed` or `cancelled`. */
export interface ReferenceRecord {
  key: string;
  result: ReferenceResult;
}

/** Called only after `submit` has returned, even for stored results. */
export interface JobListener {
  /** Called when a run ends, and again with the same index if its error becomes known later. */
  onRecord?: (record: RunRecord) => void;
  onReference?: (reference: ReferenceRecord) => void;
  onCurve?: (curve: CurveRecord) => void;
}

export interface JobOutcome {
  /** One for each planned run, in the plan's order. */
  records: RunRecord[];
  references: ReferenceRecord[];
  curves?: CurveRecord[];
}

/** The runs of one submitted plan. */
export interface Job {
  /** Resolves when every run and reference has ended, also after `cancel`. */
  done: Promise<JobOutcome>;
  /** Keeps finished runs, and ends the others as `cancelled`. Work that another job shares goes on. */
  cancel(): void;
}

/** The pool's work since it was last idle. References count as runs. */
export interface SchedulerStatus {
  threads: number;
  /** Threads at work. The pool is idle when this and `queued` are 0. */
  running: number;
  queued: number;
  finished: number;
  /** From 0 to 1. */
  share: number;
  /** Absent until there is enough progress to tell. */
  secondsLeft?: number;
  /** Present when the work is set to take an hour or more. */
  longWait?: LongWait;
}

export interface LongWait {
  /** Absent while a task is too slow to show a pace at all. */
  seconds?: number;
  /** Whether the longest task under way is a reference. */
  isForReference: boolean;
}

export interface Example {
  /** The file's name without `.mgt`. */
  name: string;
  title: string;
  description: string;
  /** The model's text. */
  model: string;
}
