/** What `run` has been asked to compute: a model under the flags, or the experiments of a project. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseSweeps, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import { isScan } from '../../src-worker/analysis/scan.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { parseModel } from '../../src-worker/language/model.js';
import { USUAL_SAMPLES } from '../../src-worker/run/samples.js';
import { openArchive } from '../projects/archive.js';
import { BLANK_PROJECT, experimentOf, withExperiment } from '../projects/experiments.js';
import { DOCUMENT_ENTRY, PROJECT_EXTENSION } from '../projects/format.js';
import type { OpenedProject } from '../projects/read-project.js';
import type { Project } from '../projects/types.js';
import { planExperiment } from '../runs/plan.js';
import type { Experiment, PlannedRun } from '../runs/types.js';
import { loadData } from './data-source.js';
import { experimentFromOptions, unusedFlags } from './experiment-from-options.js';
import { loadModel } from './model-source.js';
import type { RunOptions } from './run-options.js';

export interface PlannedExperiment {
  /** In a project. */
  name: string;
  /** Above its table. */
  title: string;
  notes: string;
  experiment: Experiment;
  axes: SweepAxis[];
  runs: PlannedRun[];
}

export interface Work {
  experiments: PlannedExperiment[];
  /** The same work as it is saved. */
  project: Project;
  /** The file that was read; absent for an example. */
  path?: string;
  opened?: OpenedProject;
  warnings: string[];
  /** Why some of a project's experiments cannot run. The others still do. */
  mistakes: string[];
}

/** By its name, or by the mark with which a zip begins. A pipe is left alone, since reading would use it up. */
export async function isProjectFile(path: string): Promise<boolean> {
  if (path.toLowerCase().endsWith(PROJECT_EXTENSION)) return true;
  if (!(await stat(path).catch(() => undefined))?.isFile()) return false;
  if (path.toLowerCase().endsWith('.omex')) return false;
  const mark = await text(createReadStream(path, { end: 3 })).catch(() => '');
  return mark === 'PK\x03\x04' && !(await holdsModels(path));
}

/** A COMBINE archive is a zip too, and may be named as one. */
async function holdsModels(path: string): Promise<boolean> {
  const archive = await openArchive(path).catch(() => undefined);
  archive?.close();
  const names = [...(archive?.entries.keys() ?? [])];
  return !names.includes(DOCUMENT_ENTRY) && names.some((name) => /\.(?:xml|sbml)$/i.test(name));
}

export async function workOnModel(argument: string, options: RunOptions): Promise<Work> {
  const source = await loadModel(argument);
  const { title, path } = source;
  const axes = parseSweeps(options.sweep ?? [], source.model.parameters.keys());
  const { data, warnings } = await loadData(options, source.model);
  const experiment = { ...experimentFromOptions(source, options, axes), ...(data && { data }) };
  // A large scan keeps no curves unless they are asked for.
  if (options.csvRows === 'samples' && isScan(experiment) && !experiment.times)
    experiment.samples ??= USUAL_SAMPLES;
  const runs = planExperiment(experiment);
  const name = path ? basename(path) : title;
  return {
    experiments: [{ name, title, notes: '', experiment, axes, runs }],
    project: withExperiment(BLANK_PROJECT, name, experiment),
    path,
    warnings: [
      ...warnings,
      ...unusedFlags(experiment, axes, runs).map((flag) => `${flag} has no effect on the chosen schemes.`),
    ],
    mistakes: [],
  };
}

export function workOnProject(path: string, opened: OpenedProject): Work {
  const { project, notices } = opened;
  const work: Work = { experiments: [], project, path, opened, warnings: [...notices], mistakes: [] };
  if (project.experiments.length === 0) work.warnings.push(`${path} has no experiments.`);
  for (const stored of project.experiments) {
    const { name, notes, sweeps = [] } = stored;
    const experiment = experimentOf(project, stored);
    try {
      const runs = planExperiment(experiment);
      const axes = parseSweeps(sweeps, parseModel(experiment.model).parameters.keys());
      work.experiments.push({ name, title: name, notes, experiment, axes, runs });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      work.mistakes.push(`The experiment "${name}" cannot run. ${error.message}`);
    }
  }
  return work;
}
