/** A project's experiments as things to run. */
import { randomUUID } from 'node:crypto';
import { InputError } from '../../src-worker/base/input-error.js';
import { planExperiment } from '../runs/plan.js';
import type { Experiment, PlannedRun } from '../runs/types.js';
import { isNamedAfter, mergeProjects, unusedName } from './merge.js';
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

/** With those of their references and curves. */
export function keysOfRuns(runs: PlannedRun[]): string[] {
  return runs.flatMap(({ key, referenceKey, curveKey }) => [key, referenceKey ?? key, curveKey ?? key]);
}

function keysOfSetUp(experiment?: Experiment): string[] | undefined {
  try {
    return experiment && keysOfRuns(planExperiment(experiment));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The experiment of a project that makes the same runs, if there is one. */
function findSameRuns(
  project: Project,
  experiment: Experiment,
  among = project.experiments,
): ProjectExperiment | undefined {
  const describe = (setUp: Experiment): string => JSON.stringify([keysOfSetUp(setUp) ?? setUp, setUp.target]);
  let wanted: string | undefined;
  return among.find((stored) => {
    const other = experimentOf(project, stored);
    return other.model === experiment.model && describe(other) === (wanted ??= describe(experiment));
  });
}

/** The project with one more experiment and its model, unless it has them already. */
export function withExperiment(project: Project, name: string, experiment: Experiment, notes = ''): Project {
  if (findSameRuns(project, experiment)) return project;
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

/** The project with all that another holds, and a sentence for each thing on which the two differ. */
export function withProject(project: Project, other: Project): { project: Project; differences: string[] } {
  const { project: merged, conflicts } = mergeProjects(undefined, project, withIdsOf(project, other), 'both');
  const differences = conflicts.map(
    ({ what, needsCopy }) =>
      `The two projects differ in ${what}.${needsCopy ? ' Both versions are kept, side by side.' : ''}`,
  );
  return { project: merged, differences };
}

/** Two projects that were made apart give the same model or experiment different ids. */
function withIdsOf(project: Project, other: Project): Project {
  const claimed = new Set([...other.models, ...other.experiments].map(({ id }) => id));
  const known = new Set([...project.models, ...project.experiments].map(({ id }) => id));
  const namesakes = <Kind extends { id: string; name: string }>(items: Kind[], own: Kind): Kind[] =>
    known.has(own.id) ? [] : items.filter(({ id, name }) => !claimed.has(id) && isNamedAfter(name, own.name));
  const modelIds = new Map<string, string>();
  const models = other.models.map((model) => {
    const twin = namesakes(project.models, model).find(({ text }) => text === model.text) ?? model;
    claimed.add(twin.id);
    modelIds.set(model.id, twin.id);
    return twin;
  });
  const experiments = other.experiments.map((stored) => {
    const twin = findSameRuns(project, experimentOf(other, stored), namesakes(project.experiments, stored));
    if (!twin) return { ...stored, modelId: modelIds.get(stored.modelId) ?? stored.modelId };
    claimed.add(twin.id);
    return { ...twin, notes: stored.notes };
  });
  return { models, experiments };
}
