/** What the entries of the native menu do. */
import { onScopeDispose } from 'vue';
import type { Command } from '../../src-main/desktop/contract.js';
import { listen } from '../platform/bridge.js';
import { LANGUAGE_REFERENCE, SIDE_BY_SIDE } from '../state/navigation.js';
import { hasCommandKey } from '../platform/keyboard.js';
import { useWorkspace } from '../state/workspace.js';

const TEXT_FIELD = 'textarea, [contenteditable=true], input:not([type=checkbox], [type=radio], [type=range])';

const focusedField = (): HTMLElement | null | undefined =>
  document.activeElement?.closest<HTMLElement>(TEXT_FIELD);

function switchPane(): void {
  const target = document.activeElement?.closest('.sidebar') ? 'main' : '.sidebar [aria-current]';
  document.querySelector<HTMLElement>(target)?.focus();
}

export function useCommands(): void {
  const workspace = useWorkspace();
  const { itemWithId, project, redo, undo } = workspace.document;
  const { actOnProject } = workspace.file;
  const { newExperiment, newModel } = workspace.open;
  const { deleteItem, duplicateItem, modelInView, renamingId } = workspace.organise;
  const { runExperiment } = workspace.running;
  const { bridge } = workspace;
  const { show, shownId } = workspace.navigation;
  const { notify } = workspace.notices;

  /** A text field with the focus has its own history. Elsewhere, the project's is meant. */
  function travel(way: 'undo' | 'redo'): void {
    const field = focusedField();
    if (field?.isContentEditable) {
      const inputType = way === 'undo' ? 'historyUndo' : 'historyRedo';
      field.dispatchEvent(new InputEvent('beforeinput', { inputType, bubbles: true, cancelable: true }));
    } else if (field) {
      document.execCommand(way);
    } else {
      const label = way === 'undo' ? undo() : redo();
      notify(label ? `${way === 'undo' ? 'Undid' : 'Redid'} ${label}.` : `There is nothing to ${way}.`);
    }
  }

  function showNeighbour(offset: number): void {
    const { models, experiments } = project.value;
    const order = [
      undefined,
      SIDE_BY_SIDE,
      ...[...experiments, ...models].map(({ id }) => id),
      LANGUAGE_REFERENCE,
    ];
    show(order.at((order.indexOf(shownId.value) + offset) % order.length));
  }

  const commands: Record<Command, () => unknown> = {
    new: () => actOnProject('new'),
    open: () => actOnProject('open'),
    save: () => actOnProject('save'),
    saveAs: () => actOnProject('saveAs'),
    newModel,
    newExperiment() {
      const model = modelInView.value ?? project.value.models.at(-1);
      if (model) newExperiment(model);
      else
        notify(
          'An experiment needs a model. Add one first, or open an example.',
          'warning',
          () => project.value.models.length === 0,
        );
    },
    undo: () => travel('undo'),
    redo: () => travel('redo'),
    rename: () => (renamingId.value = itemWithId(shownId.value)?.id),
    duplicate: () => shownId.value && duplicateItem(shownId.value),
    delete: () => shownId.value && deleteItem(shownId.value),
    start: () => show(),
    sideBySide: () => show(SIDE_BY_SIDE),
    languageReference: () => show(LANGUAGE_REFERENCE),
    next: () => showNeighbour(1),
    previous: () => showNeighbour(-1),
    switchPane,
    runAll: () => project.value.experiments.forEach(({ id }) => void runExperiment(id)),
    cancelAll: () => bridge.cancelAllJobs(),
  };

  /** Left alone, Chromium would take these keys before the menu, and undo in the field that last had the focus. */
  function onHistoryKey(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (!hasCommandKey(event) || (key !== 'z' && key !== 'y') || focusedField()) return;
    event.preventDefault();
    travel(key === 'y' || event.shiftKey ? 'redo' : 'undo');
  }

  listen(bridge, 'onCommand', (command) => commands[command]());
  addEventListener('keydown', onHistoryKey);
  onScopeDispose(() => removeEventListener('keydown', onHistoryKey));
}
