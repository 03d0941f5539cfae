/** A project's experiments as things to run. */
import { randomUUID } from 'node:crypto';
import { InputError } from '../../src-worker/input-error.js';
import { planExperiment } from '../runs/plan.js';
import type { Experiment, PlannedRun } from '../runs/types.js';
import type { Project, ProjectExperiment } from './types.js';

export const BLANK_PROJECT: Project = { models: [], experiments: [] };

export const isBlank = ({ models, experiments }: Project): boolean =>
  models.length + experiments.length === 0;

export function experimentOf({ models }: Project, stored: ProjectExperiment): Experiment {
  const { id: _id, name: _name, notes: _notes, lastRun: _lastRun, modelId, ...setUp } = stored;
  return { ...setUp, model: models.find(({ id }) => id === modelId)?.text ?? '' };
}

/** The keys of all results that the project shows; nothing if an experiment has a mistake that hides its own. */
export function keysOf(project: Project): Set<string> | undefined {
  const keys = new Set<string>();
  for (const stored of project.experiments) {
    const plans = [experimentOf(project, stored), stored.lastRun].map(keysOfSetUp);
    if (plans.every((plan) => !plan)) return undefined;
    for (const key of plans.flatMap((plan) => plan ?? [])) keys.add(key);
  }
  return keys;
}

/** With those of their references. */
export function keysOfRuns(runs: PlannedRun[]): string[] {
  return runs.flatMap(({ key, referenceKey }) => [key, referenceKey ?? key]);
}

function keysOfSetUp(experiment?: Experiment): string[] | undefined {
  try {
    return experiment && keysOfRuns(planExperiment(experiment));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The project with one more experiment and its model, unless it has them already. */
export function withExperiment(project: Project, name: string, experiment: Experiment, notes = ''): Project {
  const describe = (setUp: Experiment): string => JSON.stringify(keysOfSetUp(setUp) ?? setUp);
  let wanted: string | undefined;
  const isSame = (stored: ProjectExperiment): boolean => {
    const other = experimentOf(project, stored);
    return other.model === experiment.model && describe(other) === (wanted ??= describe(experiment));
  };
  if (project.experiments.some(isSame)) return project;
  const { model: text, ...setUp } = experiment;
  const known = project.models.find((model) => model.text === text);
  const model = known ?? { id: randomUUID(), name: unusedName(name, project.models), text };
  const added = {
    id: randomUUID(),
    name: unusedName(name, project.experiments),
    modelId: model.id,
    notes,
    ...setUp,
  };
  return {
    models: known ? project.models : [...project.models, model],
    experiments: [...project.experiments, added],
  };
}

/** The project with the experiments of another. A blank one becomes the other, whole. */
export function withProject(project: Project, other: Project): Project {
  if (isBlank(project)) return other;
  return other.experiments.reduce(
    (sum, stored) => withExperiment(sum, stored.name, experimentOf(other, stored), stored.notes),
    project,
  );
}

function unusedName(wanted: string, taken: { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let name = wanted;
  for (let copy = 2; names.has(name); copy++) name = `${wanted} ${copy}`;
  return name;
}
