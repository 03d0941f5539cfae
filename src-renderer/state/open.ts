/** The ways to begin: each adds to the project what it lacks, and shows it. */
import type { ModelFile } from '../../src-main/desktop/contract.js';
import type { ProjectModel } from '../../src-main/projects/types.js';
import type { Example } from '../../src-main/runs/types.js';
import type { Study } from '../../src-main/studies/types.js';
import { NEW_RANKING } from '../../src-worker/analysis/error-measure.js';
import type { CatalogueStore } from './catalogue.js';
import type { DocumentStore } from './document.js';
import type { RunningStore } from './jobs.js';
import type { NavigationStore } from './navigation.js';
import type { NoticesStore } from './notices.js';
import { readModel } from './read-model.js';
import { runnable, type EditsStore } from './edits.js';

/** A multigrid scheme between the two direct ones that it combines, the full system, and the automatic choice. */
const FIRST_SCHEMES = ['hmm0', 'hmm0+1', 'hmm1', 'radau', 'auto'];
const FULL_SCHEMES = ['radau', 'auto'];

const STARTER = `param eps = 0.01

# A factor before the derivative marks y as fast.
x' = -y
eps*y' = x - y

x(0) = 1
y(0) = 0
time 0..5
`;

const NOTES_SHOWN = 3;

export interface OpenStore {
  newModel(): void;
  /** Adds the model to the project, unless it is there already. */
  showModel(name: string, text: string): void;
  openModel({ name, text, notes }: ModelFile): void;
  newExperiment({ id, name, text }: ProjectModel, fast?: string[]): void;
  /** Goes back to the model's own experiment, or makes its first. */
  compareSchemes(model: ProjectModel): void;
  openExample({ title, model }: Example): void;
  openStudies(studies: Study[]): void;
}

export function createOpen(needs: {
  running: RunningStore;
  navigation: NavigationStore;
  notices: NoticesStore;
  catalogue: CatalogueStore;
  document: DocumentStore;
  edits: EditsStore;
}): OpenStore {
  const { runExperiment } = needs.running;
  const { show } = needs.navigation;
  const { notify } = needs.notices;
  const { examples } = needs.catalogue;
  const { project } = needs.document;
  const { addExperiment, addModel } = needs.edits;

  function modelWith(text: string, name: string): ProjectModel {
    return project.value.models.find((model) => model.text === text) ?? addModel(name, text);
  }

  function newModel(): void {
    show(addModel('Untitled model', STARTER).id);
  }

  function showModel(name: string, text: string): void {
    show(modelWith(text, name).id);
  }

  function openModel({ name, text, notes }: ModelFile): void {
    showModel(name, text);
    if (notes.length === 0) return;
    const shown = notes.slice(0, NOTES_SHOWN).map((note) => `• ${note}`);
    if (notes.length > shown.length) shown.push(`All ${notes.length} notes are in the model's text.`);
    notify([`Notes on importing ${name}:`, ...shown].join('\n'), 'warning');
  }

  function showRunning(id: string): void {
    show(id);
    void runExperiment(id);
  }

  function newExperiment({ id, name, text }: ProjectModel, fast?: string[]): void {
    const isFull = !fast && readModel(text).model?.variables.every((variable) => !variable.fast);
    const schemes = (isFull ? FULL_SCHEMES : FIRST_SCHEMES).map((scheme) => ({ scheme }));
    showRunning(addExperiment(name, id, { schemes, fast, rankBy: NEW_RANKING }));
  }

  function compareSchemes(model: ProjectModel): void {
    const earlier = project.value.experiments.findLast(
      ({ modelId, study }) => modelId === model.id && !study,
    );
    if (earlier) showRunning(earlier.id);
    else newExperiment(model);
  }

  function openExample({ title, model }: Example): void {
    compareSchemes(modelWith(model, title));
  }

  /** A study that is open and unchanged is not added again. */
  function experimentFor({ name, title, description, experiment }: Study): string {
    const { model, ...setUp } = experiment;
    const signature = JSON.stringify({ ...setUp, model });
    const earlier = project.value.experiments.find(
      (candidate) => JSON.stringify(runnable(project.value, candidate)) === signature,
    );
    if (earlier) return earlier.id;
    const modelName = examples.value.find((example) => example.name === name)?.title ?? title;
    return addExperiment(`Paper · ${title}`, modelWith(model, modelName).id, {
      ...setUp,
      notes: description,
    });
  }

  function openStudies(studies: Study[]): void {
    const ids = studies.map(experimentFor);
    show(ids[0]);
    for (const id of ids) void runExperiment(id);
  }

  return { newModel, showModel, openModel, newExperiment, compareSchemes, openExample, openStudies };
}
