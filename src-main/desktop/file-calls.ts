import { basename, parse } from 'node:path';
import type { BrowserWindow } from 'electron';
import { replaceFile } from '../files/atomic-file.js';
import { readModelText } from '../files/text-file.js';
import type { Calls, ModelFile } from './contract.js';
import { askWhereToSave, askWhichToOpen, MODEL_FILES } from './file-dialogs.js';

/** Every model file that the window opens is read here. */
export async function readModelFile(path: string): Promise<ModelFile> {
  return { name: parse(path).name, ...(await readModelText(path)) };
}

/** Files other than the project. The user chooses each path, never the page. */
export function fileCalls(window: BrowserWindow): Pick<Calls, 'saveFile' | 'openModelFile'> {
  return {
    async saveFile({ suggestedName, content }) {
      const path = await askWhereToSave(window, suggestedName);
      if (!path) return undefined;
      await replaceFile(path, content, 'anything');
      return basename(path);
    },
    async openModelFile() {
      const path = await askWhichToOpen(window, [MODEL_FILES]);
      return path ? readModelFile(path) : undefined;
    },
  };
}
