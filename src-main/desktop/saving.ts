/** Saving as the user meets it. Each function returns whether it is now safe to let go of the project. */
import { basename } from 'node:path';
import { dialog, type BrowserWindow, type MessageBoxOptions } from 'electron';
import { ChangedOnDiskError, type Expected } from '../files/atomic-file.js';
import { isSameFile } from '../files/output-file.js';
import type { Resolution } from '../projects/merge.js';
import type { OpenedProject } from '../projects/read-project.js';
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

/** A save, with the window that asks its questions and hears of a merge. */
export interface Saver {
  window: BrowserWindow;
  open: OpenProject;
  adopt(version: OpenedProject, resolution: Resolution): void;
}

const RESOLUTIONS = { 'Keep Both': 'both', 'Keep Mine': 'host', 'Take Theirs': 'guest' } as const;
const MAX_CONFLICTS_SHOWN = 6;

export async function save(saver: Saver): Promise<boolean> {
  const { window, open } = saver;
  if (!open.file) return saveAs(saver);
  const name = basename(open.file.path);
  let version: OpenedProject | undefined;
  try {
    version = await open.newerVersion();
  } catch (error) {
    const question = {
      message: `${name} has been changed by another program, and cannot be read.`,
      detail: `${describeError(error)}\n\nSave your work under another name to keep both. Overwriting loses the other file.`,
    };
    const choice = await ask(window, question, ['Save As…', 'Overwrite']);
    return choice === 'Save As…'
      ? saveAs(saver)
      : choice !== undefined && write(saver, open.file.path, 'anything');
  }
  if (version) {
    const { conflicts } = open.mergedWith(version, 'both');
    const listed = conflicts.slice(0, MAX_CONFLICTS_SHOWN).map(({ what }) => `• ${what}`);
    if (conflicts.length > listed.length) listed.push(`• and ${conflicts.length - listed.length} more`);
    const question = {
      message: `You and another program have changed the same things in ${name}.`,
      detail: `${listed.join('\n')}\n\nAll other changes are kept, whichever you choose.`,
    };
    const choices = Object.keys(RESOLUTIONS) as (keyof typeof RESOLUTIONS)[];
    const choice = conflicts.length > 0 ? await ask(window, question, choices) : 'Keep Both';
    if (!choice) return false;
    saver.adopt(version, RESOLUTIONS[choice]);
  }
  return write(saver, open.file.path, open.file.stamp);
}

export async function saveAs(saver: Saver): Promise<boolean> {
  const { window, open } = saver;
  const name = open.file ? open.name : (open.project.models.at(0)?.name ?? open.name);
  const path = await askWhereToSave(window, `${name}.${PROJECT_FILES.extensions[0]}`);
  if (path === undefined) return false;
  // The dialog has asked about replacing a file, but the user cannot know what has been added to their own.
  return open.file && (await isSameFile(path, open.file.path)) ? save(saver) : write(saver, path, 'anything');
}

async function write(saver: Saver, path: string, expected: Expected): Promise<boolean> {
  try {
    await saver.open.write(path, expected);
    return true;
  } catch (error) {
    if (error instanceof ChangedOnDiskError) return save(saver);
    const question: MessageBoxOptions = {
      type: 'error',
      message: 'The project could not be saved.',
      detail: `${describeError(error)}\n\nYour work is still here, and any earlier file is as it was. Save it in another place, or mend the cause and try again.`,
    };
    const choice = await ask(saver.window, question, ['Save As…', 'Try Again']);
    return choice === 'Save As…' ? saveAs(saver) : choice !== undefined && write(saver, path, expected);
  }
}

export async function offerToSave(saver: Saver, isBusy: boolean): Promise<boolean> {
  const { window, open } = saver;
  if (!open.isEdited) {
    const question = { message: 'Runs are still being computed.', detail: 'They will be stopped.' };
    return !isBusy || (await ask(window, question, ['Stop Them'])) !== undefined;
  }
  const question = {
    message: `Save the changes to “${open.name}”?`,
    detail: `Edits and results since the last save are lost if you don’t.${isBusy ? ' Unfinished runs will be stopped.' : ''}`,
  };
  const choice = await ask(window, question, ['Save', 'Don’t Save']);
  return choice === 'Save' ? save(saver) : choice !== undefined;
}
