import { access, constants, realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../src-worker/base/input-error.js';
import type { RunResult } from '../../src-worker/base/types.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import { fileError } from '../files/file-error.js';
import { checkOutputFile } from '../files/output-file.js';
import { isBlank, keysOfRuns, withExperiment, withProject } from '../projects/experiments.js';
import type { OpenedProject } from '../projects/read-project.js';
import type { Project } from '../projects/types.js';
import { addToProject, readProjectIfAny } from '../projects/update-project.js';
import type { ResultStore } from '../runs/result-store.js';
import type { JobOutcome } from '../runs/types.js';
import type { Work } from './work.js';

export interface Saving {
  /** Offers what the projects hold, and collects what is computed. */
  store: ResultStore;
  warnings: string[];
  /** The outcomes are absent while runs are still under way. */
  save(outcomes?: JobOutcome[]): Promise<void>;
}

/** A save needs the folder as well as the file, for its draft. */
export async function requireWritable(path: string, inputPath?: string): Promise<void> {
  await checkOutputFile(path, inputPath);
  await access(dirname(await realpath(path).catch(() => path)), constants.W_OK).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

/** The project to which work is to be added, if it exists yet. */
export async function openTarget(path: string, inputPath?: string): Promise<OpenedProject | undefined> {
  await requireWritable(path, inputPath);
  const target = await readProjectIfAny(path);
  if (target?.shard) throw new InputError(`Cannot add to ${path}: it is a shard. Save to another file.`);
  return target;
}

/** Opens the project to which results will go, so that a bad one is refused before anything is computed. */
export async function prepareSaving(work: Work, saveTo: string | undefined): Promise<Saving | undefined> {
  const path = saveTo ?? (work.opened && work.path);
  if (path === undefined) return undefined;
  const isInPlace = work.opened !== undefined && resolve(path) === resolve(work.path ?? '');
  if (isInPlace && lacksResults(work)) {
    await requireWritable(path).catch((error: Error) => {
      throw new InputError(
        `${error.message} Some runs are still to compute: keep them elsewhere with --save.`,
      );
    });
  }
  let target = isInPlace ? work.opened : await openTarget(path, work.path);
  const computed = new Map<string, RunResult>();
  const brought = isInPlace ? [] : [...(work.opened?.results ?? [])];
  const add = adderOf(work);
  return {
    store: {
      get: (key) => computed.get(key) ?? currentResult(key, [target, work.opened]),
      set: (key, result) => void computed.set(key, result),
    },
    warnings: isInPlace ? [] : (target?.notices ?? []),
    async save() {
      if (isInPlace && computed.size === 0) return;
      target = await addToProject(
        path,
        target,
        // An experiment that another program has deleted meanwhile stays deleted.
        (project) => (isInPlace && !isBlank(project) ? project : add(project)),
        new Map([...brought.filter(([key]) => !currentResult(key, [target])), ...computed]),
      );
    },
  };
}

/** Adds work to whichever version of a project is in the file, and says once where the two differ. */
export function adderOf({
  opened,
  project: own,
  experiments,
}: Pick<Work, 'opened' | 'project' | 'experiments'>): (project: Project) => Project {
  const said = new Set<string>();
  return (target) => {
    // An experiment from flags has no name or notes of the user's, so one with the same runs will do.
    if (!opened) return withExperiment(target, experiments[0].name, experiments[0].experiment);
    const { project, differences } = withProject(target, own);
    for (const difference of differences.filter((text) => !said.has(text)))
      console.error(`warning: ${difference}`);
    for (const difference of differences) said.add(difference);
    return project;
  };
}

/** The first result under a key that this engine has made. */
export function currentResult(key: string, projects: (OpenedProject | undefined)[]): RunResult | undefined {
  return projects.map((one) => one?.results.get(key)).find((result) => result?.engine === ENGINE_VERSION);
}

function lacksResults({ experiments, opened }: Work): boolean {
  return experiments.some(({ runs }) => keysOfRuns(runs).some((key) => !currentResult(key, [opened])));
}
