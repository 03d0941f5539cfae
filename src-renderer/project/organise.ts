/** What can be done to a model and to an experiment alike. */
import { shallowRef } from 'vue';
import { cancelExperiment } from '../runs/jobs.js';
import { lastRuns } from '../runs/last-runs.js';
import { show, shownId } from '../shell/navigation.js';
import { notify } from '../shell/notify.js';
import { shortcutText } from '../shell/use-shortcut.js';
import { changeProject, itemWithId, project } from './document.js';
import { editExperiment, editModel, unusedName } from './edits.js';

/** The item whose name is being typed in the sidebar. */
export const renamingId = shallowRef<string>();

export function renameItem(id: string, name: string): void {
  const item = itemWithId(id);
  if (item && name) ('text' in item ? editModel : editExperiment)(id, { name });
}

export function duplicateItem(id: string): void {
  const original = itemWithId(id);
  if (!original) return;
  const copyId = crypto.randomUUID();
  const withCopy = <Item extends { id: string; name: string }>(items: Item[]): Item[] =>
    items.flatMap((item) =>
      item.id === id ? [item, { ...item, id: copyId, name: unusedName(`${item.name} copy`, items) }] : [item],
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

/** A model takes its experiments with it. Their results are kept for Undo. */
export function deleteItem(id: string): void {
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
  notify(
    `Deleted ${item.name}${dependent.length > 0 ? ` and its ${others}` : ''}. ${shortcutText('Z')} undoes this.`,
  );
}
