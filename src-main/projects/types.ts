/** The user's work as plain data. Results are held apart from it, by run key. */
import type { RunResult } from '../../src-worker/base/types.js';
import type { Experiment } from '../runs/types.js';

export interface ProjectModel {
  id: string;
  name: string;
  text: string;
}

export interface ProjectExperiment extends Omit<Experiment, 'model'> {
  id: string;
  name: string;
  modelId: string;
  notes: string;
  /** The set-up as it was last run, if it has been edited since. Its results are kept, and shown as stale. */
  lastRun?: Experiment;
}

export interface Project {
  models: ProjectModel[];
  experiments: ProjectExperiment[];
}

/** One of `count` shares of a project's runs, numbered from 1. */
export interface Shard {
  index: number;
  count: number;
}

export interface ShardMark extends Shard {
  /** A digest of the runs that were divided. */
  plan: string;
  finished: boolean;
}

export interface ProjectContents {
  project: Project;
  /** Runs and references alike. */
  results: Map<string, RunResult>;
  /** Only in the file of a shard. */
  shard?: ShardMark;
}

/** Differs whenever a project file has other content. */
export type FileStamp = `stamp ${string}`;
