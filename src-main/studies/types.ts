import type { StudyClaim } from '../../src-worker/analysis/claim-types.js';
import type { Experiment } from '../runs/types.js';

/** A figure of a study, by what it shows. */
export type StudyFigure =
  | { kind: 'trajectory'; variable: string }
  | { kind: 'phase-plane'; x: string; y: string }
  | { kind: 'cost' | 'error' | 'sweep' };

/** One of the paper's experiments, with what the paper says of it. Plain data, which can cross IPC. */
export interface Study {
  /** Also its experiment's `study`, and the name of its example. */
  name: string;
  title: string;
  description: string;
  experiment: Experiment;
  claims: StudyClaim[];
  figures: StudyFigure[];
}
