import type { DataFile } from '../analysis/data/observations.js';
import type { SchemeChoice } from '../analysis/choices.js';
import type { ErrorMeasure } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import type { Sweep } from '../analysis/sweep.js';
import type { Problem, ReferenceResult } from '../base/types.js';
import type { Nullclines } from '../reduce/types.js';

/** What the exports need of an experiment's set-up. An `Experiment` is one. */
export interface ExportedSetUp extends Problem {
  data?: DataFile;
  schemes: SchemeChoice[];
  sweeps?: Sweep[];
  study?: string;
  reference?: boolean;
  repeat?: number;
  rankBy?: ErrorMeasure;
  target?: number;
}

/** An experiment, and those of its runs that have ended. */
export interface ReportSection {
  title: string;
  notes: string;
  experiment: ExportedSetUp;
  records: (MeasuredRun & { referenceKey?: string })[];
  references: { key: string; result: ReferenceResult }[];
  /** The answer to `phasePlaneQuestion`. They need compiling, which a page cannot do. */
  nullclines?: Nullclines;
}

/** Cells as they are read, in no markup. The first column names the row. */
export interface Table {
  /** A key column says which run a row is. `isParameter` marks a title that is a name in the model. */
  columns: { title: string; isNumeric: boolean; isKey?: boolean; isParameter?: boolean }[];
  rows: string[][];
}
