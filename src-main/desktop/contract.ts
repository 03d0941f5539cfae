/** Everything that passes between the window and the main process. */
import type {
  ErrorMap,
  ManifoldCurves,
  ManifoldView,
  Nullclines,
  PlaneView,
  ModelCheck,
} from '../../src-worker/reduce/types.js';
import type { WrittenReduction } from '../../src-worker/reduce/written/types.js';
import type { ImportedModel } from '../../src-worker/import/types.js';
import type { Problem, RunResult } from '../../src-worker/base/types.js';
import type { Project } from '../projects/types.js';
import type {
  Example,
  Experiment,
  PlannedRun,
  ReferenceRecord,
  RunRecord,
  SchedulerStatus,
} from '../runs/types.js';
import type { Study } from '../studies/types.js';

export interface ModelFile extends ImportedModel {
  /** The file's name without its extension. */
  name: string;
}

export interface RecentProject {
  path: string;
  name: string;
  folder: string;
}

export interface Notice {
  text: string;
  kind: 'good' | 'warning' | 'danger';
  /** For a notice about the project that the window has been handed: when it is withdrawn. */
  lasts?: 'whileOpen' | 'whileUnsaved';
}

export type ResultRequest = Pick<PlannedRun, 'key' | 'referenceKey'>;
export type StoredResult = Pick<RunRecord, 'key' | 'result' | 'error'>;

export type ProjectAction = 'new' | 'open' | 'save' | 'saveAs';

/** An entry of the native menu. */
export type Command =
  | ProjectAction
  | 'newModel'
  | 'newExperiment'
  | 'undo'
  | 'redo'
  | 'rename'
  | 'duplicate'
  | 'delete'
  | 'start'
  | 'sideBySide'
  | 'languageReference'
  | 'next'
  | 'previous'
  | 'switchPane'
  | 'runAll'
  | 'cancelAll';

/** The window edits the project. The main process keeps a copy with the results, which it saves and recovers. */
export interface ProjectCalls {
  /** Answered by `onProject`. */
  pageReady(): void;
  actOnProject(action: ProjectAction): Promise<void>;
  openRecent(path: string): Promise<void>;
  /** The page passes a File, and the preload finds its path. */
  openDropped(path: string): Promise<void>;
  updateProject(id: string, project: Project): void;
  /** Computes nothing. */
  storedResults(wanted: ResultRequest[], inOutline: boolean): StoredResult[];
  forgetResults(keys: string[]): void;
}

/** A page that replaces a crashed one learns from this whose job is at work. */
export interface JobName {
  id: string;
  experimentId: string;
}

/** What the window may ask for. */
export interface Calls extends ProjectCalls {
  listExamples(): Example[];
  listStudies(): Study[];
  /** A newer check ends an older one, which is then refused. */
  checkModel(problem: Problem): Promise<ModelCheck>;
  mapErrors(problem: Problem, axes: ErrorMap['axes']): Promise<ErrorMap>;
  reduceModel(problem: Problem, order: number): Promise<WrittenReduction>;
  /** A quick solution for the live plot. */
  previewModel(problem: Problem): Promise<RunResult>;
  slowManifold(problem: Problem, view: ManifoldView): Promise<ManifoldCurves>;
  /** None unless the model is planar. */
  nullclines(problem: Problem, view: PlaneView): Promise<Nullclines | undefined>;
  /** Asks the user where. Returns the file's name, or nothing if they cancel. */
  saveFile(file: { suggestedName: string; content: string | Uint8Array }): Promise<string | undefined>;
  openModelFile(): Promise<ModelFile | undefined>;
  /** Its runs as JSON, less the model's text. Thousands of objects would cross the bridge far more slowly. */
  planExperiment(experiment: Experiment): string;
  /** Computes the runs with these keys. The window names the job, since it may end before this call returns. */
  startJob(job: JobName, experiment: Experiment, keys: string[]): void;
  listJobs(): JobName[];
  cancelJob(job: string): void;
  cancelAllJobs(): void;
}

/** What the window is told. */
export interface Events {
  /** Sent again for the same run when its error becomes known. */
  /** A run, or the curve through one. */
  onRecord: StoredResult;
  onReference: ReferenceRecord;
  /** `problem` says why a job ended without all its records. */
  onJobEnd: { job: string; problem?: string };
  onStatus: SchedulerStatus;
  /** Another project has been opened. `id` goes back with each update. */
  onProject: { id: string; project: Project };
  /** Another program's changes have turned `before` into `project`. Later updates go back with this `id`. */
  onMerge: { id: string; before: Project; project: Project };
  onProjectState: { name: string; isEdited: boolean };
  onRecent: RecentProject[];
  onModelFile: ModelFile;
  onNotice: Notice;
  onCommand: Command;
}

export type CallName = keyof Calls;
export type EventName = keyof Events;

/** A refusal is data, because Electron rewrites the message of an error that crosses processes. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; message: string };

/** `window.studio`. Each event's method subscribes, and returns the way to unsubscribe. */
export type Bridge = {
  [Name in Exclude<CallName, 'openDropped'>]: (
    ...args: Parameters<Calls[Name]>
  ) => Promise<Reply<Awaited<ReturnType<Calls[Name]>>>>;
} & {
  [Name in EventName]: (listener: (payload: Events[Name]) => void) => () => void;
} & { openDropped: (file: object) => Promise<Reply<void>> };
