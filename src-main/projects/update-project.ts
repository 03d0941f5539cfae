import { existsSync } from 'node:fs';
import type { RunResult } from '../../src-worker/base/types.js';
import { ChangedOnDiskError } from '../files/atomic-file.js';
import { BLANK_PROJECT } from './experiments.js';
import { readProject, type OpenedProject } from './read-project.js';
import type { Project } from './types.js';
import { writeProject } from './write-project.js';

/** Each failed try means that another program has saved, so this is how many may save at once. */
const MAX_TRIES = 1000;

/** The project at a path, or nothing if there is no file yet. */
export async function readProjectIfAny(path: string): Promise<OpenedProject | undefined> {
  return existsSync(path) ? readProject(path) : undefined;
}

/** Adds work to a project file. If another program has saved it since it was opened, the work is added to that. */
export async function addToProject(
  path: string,
  opened: OpenedProject | undefined,
  change: (project: Project) => Project,
  results: Map<string, RunResult>,
): Promise<OpenedProject> {
  for (let tries = 1, current = opened; ; tries++, current = await readProjectIfAny(path)) {
    const project = change(current?.project ?? BLANK_PROJECT);
    const contents = { project, results: new Map([...(current?.results ?? []), ...results]) };
    try {
      const stamp = await writeProject(path, contents, current?.stamp ?? 'absent');
      return { ...contents, stamp, notices: [] };
    } catch (error) {
      if (!(error instanceof ChangedOnDiskError) || tries === MAX_TRIES) throw error;
    }
  }
}
