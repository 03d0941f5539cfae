/** What can be done to a model and to an experiment alike. */
import { computed, shallowRef, type ComputedRef, type Ref } from 'vue';
import type { ProjectModel } from '../../src-main/projects/types.js';
import { shortcutText } from '../platform/keyboard.js';
import type { DocumentStore } from './document.js';
import { unusedName, withChange } from './edits.js';
import type { RunningStore } from './jobs.js';
import type { RunHistoryStore } from './last-runs.js';
import type { NavigationStore } from './navigation.js';
import type { NoticesStore } from './notices.js';

/** A name as it is typed. Each keystroke enters the project, so that no way of leaving the field loses it. */
export interface Renaming {
  /** No text stands for the former name, and a name that is taken gets a number. */
  type(text: string): void;
  finish(): void;
  cancel(): void;
}

export interface OrganiseStore {
  /** The model on show, or that of the experiment on show. */
  modelInView: ComputedRef<ProjectModel | undefined>;
  /** The item whose name is being typed in the sidebar. */
  renamingId: Ref<string | undefined>;
  beginRenaming(id: string): Renaming;
  duplicateItem(id: string): void;
  /** A model takes its experiments with it. Their results are kept for Undo. */
  deleteItem(id: string): void;
}

export function createOrganise(needs: {
  running: RunningStore;
  runHistory: RunHistoryStore;
  navigation: NavigationStore;
  notices: NoticesStore;
  document: DocumentStore;
}): OrganiseStore {
  const { cancelExperiment } = needs.running;
  const { lastRuns } = needs.runHistory;
  const { show, shownId } = needs.navigation;
  const { notify } = needs.notices;
  const { changeProject, itemWithId, project } = needs.document;

  const modelInView = computed(() => {
    const item = itemWithId(shownId.value);
    return item && 'modelId' in item ? project.value.models.find(({ id }) => id === item.modelId) : item;
  });
  const renamingId = shallowRef<string>();

  function beginRenaming(id: string): Renaming {
    const former = itemWithId(id)?.name ?? '';
    const kind = project.value.models.some((model) => model.id === id) ? 'models' : 'experiments';
    const field = Symbol();
    let [wanted, name] = [former, former];

    function type(text: string): void {
      const items: { id: string; name: string }[] = project.value[kind];
      wanted = text.trim().replace(/\s+/g, ' ') || former;
      name =
        wanted === former
          ? former
          : unusedName(
              wanted,
              items.filter((item) => item.id !== id),
            );
      changeProject(
        `renaming ${former}`,
        (before) => ({ ...before, [kind]: withChange(items, id, { name }) }),
        field,
      );
    }

    function finish(): void {
      if (name !== wanted)
        notify(
          `“${wanted}” is taken, so this one is “${name}”.`,
          'warning',
          () => itemWithId(id)?.name === name,
        );
    }

    return { type, finish, cancel: () => type('') };
  }

  function duplicateItem(id: string): void {
    const original = itemWithId(id);
    if (!original) return;
    const copyId = crypto.randomUUID();
    const withCopy = <Item extends { id: string; name: string }>(items: Item[]): Item[] =>
      items.flatMap((item) =>
        item.id === id
          ? [item, { ...item, id: copyId, name: unusedName(`${item.name} copy`, items) }]
          : [item],
      );
    changeProject(`duplicating ${original.name}`, (before) => ({
      ...before,
      models: withCopy(before.models),
      experiments: withCopy(before.experiments),
    }));
    const lastRun = lastRuns.get(id);
    if (lastRun) lastRuns.set(copyId, lastRun);
    show(copyId);
  }

  function deleteItem(id: string): void {
    const item = itemWithId(id);
    if (!item) return;
    const dependent = project.value.experiments.filter(({ modelId }) => modelId === id);
    const gone = new Set([id, ...dependent.map((experiment) => experiment.id)]);
    gone.forEach(cancelExperiment);
    changeProject(`deleting ${item.name}`, (before) => ({
      ...before,
      models: before.models.filter((model) => !gone.has(model.id)),
      experiments: before.experiments.filter((experiment) => !gone.has(experiment.id)),
    }));
    if (gone.has(shownId.value ?? '')) show(project.value.experiments.at(-1)?.id);
    const others = dependent.length === 1 ? 'experiment' : `${dependent.length} experiments`;
    // After any further change, Undo would take back that one.
    const afterDeleting = project.value;
    notify(
      `Deleted ${item.name}${dependent.length > 0 ? ` and its ${others}` : ''}. ${shortcutText('Z')} undoes this.`,
      'good',
      () => project.value === afterDeleting,
    );
  }

  return { modelInView, renamingId, beginRenaming, duplicateItem, deleteItem };
}
