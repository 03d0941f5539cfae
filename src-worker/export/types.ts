import type { SchemeChoice } from '../analysis/choices.js';
import type { ErrorMeasure } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import type { Sweep } from '../analysis/sweep.js';
import type { Problem, ReferenceResult } from '../run/types.js';

/** What the exports need of an experiment's set-up. An `Experiment` is one. */
export interface SetUp extends Problem {
  schemes: SchemeChoice[];
  sweeps?: Sweep[];
  study?: string;
  reference?: boolean;
  repeat?: number;
  rankBy?: ErrorMeasure;
}

/** An experiment, and those of its runs that have ended. */
export interface ReportSection {
  title: string;
  notes: string;
  experiment: SetUp;
  records: (MeasuredRun & { referenceKey?: string })[];
  references: { key: string; result: ReferenceResult }[];
}

/** Cells as they are read, in no markup. The first column names the row. */
export interface Table {
  columns: { title: string; isNumeric: boolean }[];
  rows: string[][];
}
