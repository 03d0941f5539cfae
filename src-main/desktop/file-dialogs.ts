import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';

export const MODEL_FILES: FileFilter = {
  name: 'Models',
  extensions: ['mgt', 'ode', 'xml', 'sbml', 'omex', 'sedml'],
};
export const PROJECT_FILES: FileFilter = { name: 'Projects', extensions: ['mgtproj'] };
export const OPENABLE_FILES: FileFilter = {
  name: 'Projects and models',
  extensions: [...PROJECT_FILES.extensions, ...MODEL_FILES.extensions],
};

export function isOfKind(path: string, { extensions }: FileFilter): boolean {
  return extensions.includes(extname(path).slice(1).toLowerCase());
}

let lastFolder: string | undefined;

function startingFolder(): string {
  try {
    return lastFolder ?? app.getPath('documents');
  } catch {
    // Electron throws where the account has no such folder.
    return homedir();
  }
}

export function startDialogsBeside(path: string): void {
  lastFolder = dirname(path);
}

export async function askWhichToOpen(
  window: BrowserWindow,
  filters: FileFilter[],
): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    defaultPath: startingFolder(),
    filters: [...filters, { name: 'All files', extensions: ['*'] }],
    properties: ['openFile'],
  });
  if (canceled) return undefined;
  startDialogsBeside(filePaths[0]);
  return filePaths[0];
}

export async function askWhereToSave(
  window: BrowserWindow,
  suggestedName: string,
): Promise<string | undefined> {
  const name = suggestedName.replace(/[\\/:*?"<>|\p{Cc}]+/gu, '-');
  const extension = extname(name).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(startingFolder(), name),
    filters: extension ? [{ name: `${extension.toUpperCase()} files`, extensions: [extension] }] : [],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled || !filePath) return undefined;
  startDialogsBeside(filePath);
  if (!extension || extname(filePath).slice(1).toLowerCase() === extension) return filePath;
  // Linux's dialog adds no extension, and so has not asked about replacing the file that has one.
  const completed = `${filePath}.${extension}`;
  return existsSync(completed) ? askWhereToSave(window, basename(completed)) : completed;
}
