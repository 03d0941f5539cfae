import type { Project, ProjectExperiment, ProjectModel } from '../../src-main/projects/types.js';
import type { Experiment } from '../../src-main/runs/types.js';
import type { DocumentStore } from './document.js';

type NotedSetUp = Omit<Experiment, 'model'> & { notes?: string };

export function unusedName(wanted: string, taken: { name: string }[]): string {
  let name = wanted;
  for (let copy = 2; taken.some((item) => item.name === name); copy++) name = `${wanted} ${copy}`;
  return name;
}

export function withChange<Item extends { id: string }>(
  items: Item[],
  id: string,
  change: Partial<Item>,
): Item[] {
  return items.map((item) => (item.id === id ? { ...item, ...change } : item));
}

/** All that decides an experiment's runs, with its model's text in place. */
export function runnable({ models }: Project, experiment: ProjectExperiment): Experiment {
  const { id: _id, name: _name, notes: _notes, rankBy: _rankBy, modelId, ...setUp } = experiment;
  return { ...setUp, model: models.find(({ id }) => id === modelId)?.text ?? '' };
}

export interface EditsStore {
  addModel(name: string, text: string): ProjectModel;
  /** Returns the experiment's id. */
  addExperiment(name: string, modelId: string, setUp: NotedSetUp): string;
  editModel(id: string, change: Pick<ProjectModel, 'text'>): void;
  editExperiment(id: string, change: Partial<Omit<ProjectExperiment, 'name'>>): void;
}

export function createEdits(needs: { document: DocumentStore }): EditsStore {
  const { changeProject, itemWithId, project } = needs.document;

  function addModel(name: string, text: string): ProjectModel {
    const model = { id: crypto.randomUUID(), name: unusedName(name, project.value.models), text };
    changeProject(`adding ${model.name}`, (before) => ({ ...before, models: [...before.models, model] }));
    return model;
  }

  function addExperiment(name: string, modelId: string, setUp: NotedSetUp): string {
    const experiment: ProjectExperiment = {
      notes: '',
      ...setUp,
      id: crypto.randomUUID(),
      name: unusedName(name, project.value.experiments),
      modelId,
    };
    changeProject(`adding ${experiment.name}`, (before) => ({
      ...before,
      experiments: [...before.experiments, experiment],
    }));
    return experiment.id;
  }

  function editModel(id: string, change: Pick<ProjectModel, 'text'>): void {
    changeProject(
      `editing ${itemWithId(id)?.name}`,
      (before) => ({ ...before, models: withChange<ProjectModel>(before.models, id, change) }),
      JSON.stringify([id, Object.keys(change)]),
    );
  }

  function editExperiment(id: string, change: Partial<Omit<ProjectExperiment, 'name'>>): void {
    changeProject(
      `editing ${itemWithId(id)?.name}`,
      (before) => ({ ...before, experiments: withChange<ProjectExperiment>(before.experiments, id, change) }),
      JSON.stringify([id, Object.keys(change)]),
    );
  }

  return { addModel, addExperiment, editModel, editExperiment };
}
