import { dirname, resolve } from 'node:path';
import { access, constants } from 'node:fs/promises';
import type { RunResult } from '../../src-worker/run/types.js';
import { fileError } from '../files/file-error.js';
import { checkOutputFile } from '../files/output-file.js';
import { withExperiment } from '../projects/experiments.js';
import type { Project } from '../projects/types.js';
import { addToProject, readProjectIfAny } from '../projects/update-project.js';
import type { ResultStore } from '../runs/result-store.js';
import type { Work } from './work.js';

export interface Saving {
  /** Offers what the projects hold, and collects what is computed. */
  store: ResultStore;
  warnings: string[];
  save(): Promise<void>;
}

/** Opens the project to which results will go, so that a bad one is refused before anything is computed. */
export async function prepareSaving(work: Work, saveTo: string | undefined): Promise<Saving | undefined> {
  const path = saveTo ?? (work.opened && work.path);
  if (path === undefined) return undefined;
  const isInPlace = work.opened !== undefined && resolve(path) === resolve(work.path ?? '');
  if (!isInPlace) {
    await checkOutputFile(path, work.path);
    await access(dirname(path), constants.W_OK).catch((error: unknown) => {
      throw fileError('write', path, error);
    });
  }
  const target = isInPlace ? work.opened : await readProjectIfAny(path);
  const computed = new Map<string, RunResult>();
  const brought = isInPlace ? [] : [...(work.opened?.results ?? [])];
  const withWork = (project: Project): Project =>
    work.experiments.reduce(
      (sum, { name, experiment, notes }) => withExperiment(sum, name, experiment, notes),
      project,
    );
  return {
    store: {
      get: (key) => computed.get(key) ?? target?.results.get(key) ?? work.opened?.results.get(key),
      set: (key, result) => void computed.set(key, result),
    },
    warnings: isInPlace ? [] : (target?.notices ?? []),
    async save() {
      if (isInPlace && computed.size === 0) return;
      // An experiment that another program has deleted meanwhile stays deleted.
      await addToProject(
        path,
        target,
        isInPlace ? (project) => project : withWork,
        new Map([...brought, ...computed]),
      );
    },
  };
}
