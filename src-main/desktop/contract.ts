/** Everything that passes between the window and the main process. */
import type { ManifoldCurves, ManifoldView, ModelCheck } from '../../src-worker/check/types.js';
import type { Problem, RunResult } from '../../src-worker/run/types.js';
import type {
  Example,
  Experiment,
  PlannedRun,
  ReferenceRecord,
  RunRecord,
  SchedulerStatus,
} from '../runs/types.js';
import type { Study } from '../studies/types.js';

export interface ModelFile {
  /** The file's name without its extension. */
  name: string;
  text: string;
}

/** What the window may ask for. */
export interface Calls {
  listExamples(): Example[];
  listStudies(): Study[];
  /** A newer check ends an older one, which is then refused. */
  checkModel(problem: Problem): Promise<ModelCheck>;
  /** A quick solution for the live plot. */
  previewModel(problem: Problem): Promise<RunResult>;
  slowManifold(problem: Problem, view: ManifoldView): Promise<ManifoldCurves>;
  /** Asks the user where. Returns the file's name, or nothing if they cancel. */
  saveFile(file: { suggestedName: string; content: string | Uint8Array }): Promise<string | undefined>;
  openModelFile(): Promise<ModelFile | undefined>;
  planExperiment(experiment: Experiment): PlannedRun[];
  /** Computes the runs with these keys. The window names the job, since it may end before this call returns. */
  startJob(job: string, experiment: Experiment, keys: string[]): void;
  cancelJob(job: string): void;
  cancelAllJobs(): void;
}

/** What the window is told. */
export interface Events {
  /** Sent again for the same run when its error becomes known. */
  onRecord: RunRecord;
  onReference: ReferenceRecord;
  /** `problem` says why a job ended without all its records. */
  onJobEnd: { job: string; problem?: string };
  onStatus: SchedulerStatus;
}

export type CallName = keyof Calls;
export type EventName = keyof Events;

/** A refusal is data, because Electron rewrites the message of an error that crosses processes. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; message: string };

/** `window.studio`. Each event's method subscribes, and returns the way to unsubscribe. */
export type Bridge = {
  [Name in CallName]: (...args: Parameters<Calls[Name]>) => Promise<Reply<Awaited<ReturnType<Calls[Name]>>>>;
} & {
  [Name in EventName]: (listener: (payload: Events[Name]) => void) => () => void;
};
