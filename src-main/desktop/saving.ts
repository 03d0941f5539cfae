/** Saving as the user meets it. Each function returns whether it is now safe to let go of the project. */
import { basename } from 'node:path';
import { dialog, type BrowserWindow, type MessageBoxOptions } from 'electron';
import { ChangedOnDiskError, type Expected } from '../files/atomic-file.js';
import { askWhereToSave, PROJECT_FILES } from './file-dialogs.js';
import { describeError } from './ipc.js';
import type { OpenProject } from './open-project.js';

/** The first choice is the default. Returns nothing for Cancel. */
async function ask<const Choice extends string>(
  window: BrowserWindow,
  question: MessageBoxOptions,
  choices: Choice[],
): Promise<Choice | undefined> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    ...question,
    buttons: [...choices, 'Cancel'],
    defaultId: 0,
    cancelId: choices.length,
    noLink: true,
  });
  return choices.at(response);
}

export function save(window: BrowserWindow, open: OpenProject): Promise<boolean> {
  return open.file ? write(window, open, open.file.path, open.file.stamp) : saveAs(window, open);
}

export async function saveAs(window: BrowserWindow, open: OpenProject): Promise<boolean> {
  const name = open.file ? open.name : (open.project.models.at(0)?.name ?? open.name);
  const path = await askWhereToSave(window, `${name}.${PROJECT_FILES.extensions[0]}`);
  // The dialog has asked about replacing a file.
  return path !== undefined && write(window, open, path, 'anything');
}

async function write(
  window: BrowserWindow,
  open: OpenProject,
  path: string,
  expected: Expected,
): Promise<boolean> {
  try {
    await open.write(path, expected);
    return true;
  } catch (error) {
    const changed = {
      message: `${basename(path)} has been changed by another program.`,
      detail: 'Save your work under another name to keep both. Overwriting loses the other changes.',
    };
    const failed = (): MessageBoxOptions => ({
      type: 'error',
      message: 'The project could not be saved.',
      detail: `${describeError(error)}\n\nYour work is still here, and any earlier file is as it was. Save it in another place, or mend the cause and try again.`,
    });
    const choice = await (error instanceof ChangedOnDiskError
      ? ask(window, changed, ['Save As…', 'Overwrite'])
      : ask(window, failed(), ['Save As…', 'Try Again']));
    if (choice === 'Save As…') return saveAs(window, open);
    return choice !== undefined && write(window, open, path, choice === 'Overwrite' ? 'anything' : expected);
  }
}

export async function offerToSave(
  window: BrowserWindow,
  open: OpenProject,
  isBusy: boolean,
): Promise<boolean> {
  if (!open.isEdited) {
    const question = { message: 'Runs are still being computed.', detail: 'They will be stopped.' };
    return !isBusy || (await ask(window, question, ['Stop Them'])) !== undefined;
  }
  const question = {
    message: `Save the changes to “${open.name}”?`,
    detail: `Edits and results since the last save are lost if you don’t.${isBusy ? ' Unfinished runs will be stopped.' : ''}`,
  };
  const choice = await ask(window, question, ['Save', 'Don’t Save']);
  return choice === 'Save' ? save(window, open) : choice !== undefined;
}
