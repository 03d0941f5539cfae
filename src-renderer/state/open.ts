/** The ways to begin: each adds to the project what it lacks, and shows it. */
import type { ModelFile } from '../../src-main/desktop/contract.js';
import type { ProjectExperiment, ProjectModel } from '../../src-main/projects/types.js';
import type { Example, Experiment } from '../../src-main/runs/types.js';
import type { Study } from '../../src-main/studies/types.js';
import { namesFast } from '../../src-worker/language/model.js';
import { NEW_RANKING } from '../../src-worker/analysis/error-measure.js';
import { SHOWCASE } from '../../src-worker/analysis/showcase.js';
import { formatNumber } from '../../src-worker/base/format.js';
import type { CatalogueStore } from './catalogue.js';
import type { DocumentStore } from './document.js';
import { runnable, type EditsStore } from './edits.js';
import type { RunningStore } from './jobs.js';
import type { RunHistoryStore } from './last-runs.js';
import type { NavigationStore } from './navigation.js';
import type { NoticesStore } from './notices.js';
import { readModel } from './read-model.js';
import { firstSchemes, isSameSetUp, posesProblem, schemesFollowing } from './set-ups.js';
import { overridesOf } from './tried-values.js';

const STARTER = `param eps = 0.01

# A factor before the derivative marks y as fast.
x' = -y
eps*y' = x - y

x(0) = 1
y(0) = 0
time 0..5
`;

const NOTES_SHOWN = 3;
const VALUES_IN_NAME = 2;

type Overrides = Pick<Experiment, 'fast' | 'parameters' | 'initial'>;

function firstSetUp(text: string, overrides: Overrides = {}): Omit<Experiment, 'model'> {
  const { model } = readModel(text);
  return { schemes: firstSchemes(!model || !!overrides.fast || namesFast(model)), ...overrides };
}

function nameWith(name: string, { parameters = {}, initial = {} }: Overrides = {}): string {
  const starts = Object.entries(initial).map(([key, value]) => [`${key}(0)`, value] as const);
  const values = [...Object.entries(parameters), ...starts].map(
    ([key, value]) => `${key} = ${formatNumber(value, 4)}`,
  );
  return [name, ...values.slice(0, VALUES_IN_NAME), ...(values.length > VALUES_IN_NAME ? ['…'] : [])].join(
    ', ',
  );
}

export interface OpenStore {
  newModel(): void;
  /** Adds the model to the project, unless it is there already. */
  showModel(name: string, text: string): void;
  openModel(file: ModelFile): void;
  newExperiment(model: ProjectModel, overrides?: Overrides): void;
  /** Runs the model as its text stands, with the `tried` values: in an experiment that does just that, or a new one. */
  compareSchemes(model: ProjectModel, tried?: Record<string, number>): void;
  /** An example or a study is added again only if its copy in the project has been edited. */
  openExample(example: Example): void;
  openShowcase(): void;
  openStudies(studies: Study[]): void;
}

export function createOpen(needs: {
  running: RunningStore;
  runHistory: RunHistoryStore;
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
  const { itemWithId, project } = needs.document;
  const { lastRuns } = needs.runHistory;
  const { addExperiment, addModel, editExperiment } = needs.edits;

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
    const { id } = modelWith(text, name);
    show(id);
    if (notes.length === 0) return;
    const shown = notes.slice(0, NOTES_SHOWN).map((note) => `• ${note}`);
    if (notes.length > shown.length) shown.push(`All ${notes.length} notes are in the model's text.`);
    notify([`Notes on importing ${name}:`, ...shown].join('\n'), 'warning', () => !!itemWithId(id));
  }

  function showRunning(id: string): void {
    show(id);
    void runExperiment(id);
  }

  function newExperiment({ id, name, text }: ProjectModel, overrides?: Overrides): void {
    const setUp = { ...firstSetUp(text, overrides), rankBy: NEW_RANKING };
    showRunning(addExperiment(nameWith(name, overrides), id, setUp));
  }

  function compareSchemes(stored: ProjectModel, tried: Record<string, number> = {}): void {
    const { model } = readModel(stored.text);
    const own = project.value.experiments.filter(({ modelId, study }) => modelId === stored.id && !study);
    // A text with a mistake poses no problem, and any of its experiments reports that.
    const earlier = own.findLast((experiment) => !model || posesProblem(experiment, model, tried));
    if (!earlier) {
      const isTrial = Object.keys(tried).length > 0;
      if (own.length > 0 && !isTrial)
        notify(`“${own.at(-1)?.name}” overrides the model, so this comparison is a new experiment.`);
      return newExperiment(stored, overridesOf(Object.entries(tried)));
    }
    if (model) {
      const lastText = lastRuns.get(earlier.id)?.experiment.model;
      const lastModel = lastText === undefined ? undefined : readModel(lastText).model;
      editExperiment(earlier.id, { schemes: schemesFollowing(earlier.schemes, model, lastModel) });
    }
    showRunning(earlier.id);
  }

  function uneditedCopy({ rankBy: _, ...wanted }: Experiment): ProjectExperiment | undefined {
    return project.value.experiments.find((candidate) =>
      isSameSetUp(runnable(project.value, candidate), wanted),
    );
  }

  function openExample({ title, model }: Example): void {
    const earlier = uneditedCopy({ ...firstSetUp(model), model });
    if (earlier) showRunning(earlier.id);
    else newExperiment(modelWith(model, title));
  }

  function openShowcase(): void {
    const { name, title, setUp } = SHOWCASE;
    const example = examples.value.find((example) => example.name === name);
    if (!example) return;
    const earlier = uneditedCopy({ ...setUp, model: example.model });
    showRunning(earlier?.id ?? addExperiment(title, modelWith(example.model, example.title).id, setUp));
  }

  function experimentFor({ name, title, description, experiment }: Study): string {
    const { model, ...setUp } = experiment;
    const earlier = uneditedCopy(experiment);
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

  return {
    newModel,
    showModel,
    openModel,
    newExperiment,
    compareSchemes,
    openExample,
    openShowcase,
    openStudies,
  };
}
