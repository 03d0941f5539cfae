/** Stands in for the user at the native menu and dialogs, which Playwright cannot reach. */
import type { ElectronApplication } from '@playwright/test';
import type { MessageBoxOptions } from 'electron';

interface Answers {
  /** The buttons to press, in turn. After them, unsaved work is discarded and all else is cancelled. */
  buttons?: string[];
  /** What the file dialogs choose. They are cancelled without it. */
  path?: string;
}

export async function answerDialogs(app: ElectronApplication, answers: Answers): Promise<void> {
  await app.evaluate(({ dialog }, { buttons = [], path }) => {
    const asked: string[] = [];
    Object.assign(dialog, {
      asked,
      async showMessageBox(
        _: unknown,
        { message, detail, buttons: offered = [], cancelId }: MessageBoxOptions,
      ) {
        asked.push(`${message} ${detail}`);
        const wanted = buttons.length > 0 ? buttons.splice(0, 1) : ['Don’t Save', 'Stop Them'];
        const index = offered.findIndex((button) => wanted.includes(button));
        return { response: index < 0 ? cancelId : index };
      },
      async showSaveDialog() {
        return { canceled: !path, filePath: path };
      },
      async showOpenDialog() {
        return { canceled: !path, filePaths: [path] };
      },
    });
  }, answers);
}

/** The questions since `answerDialogs`. */
export function questionsAsked(app: ElectronApplication): Promise<string[]> {
  return app.evaluate(({ dialog }) => Reflect.get(dialog, 'asked') as string[]);
}

export async function chooseFromMenu(app: ElectronApplication, id: string): Promise<void> {
  await app.evaluate(({ Menu }, item) => void Menu.getApplicationMenu()!.getMenuItemById(item)!.click(), id);
}

export function windowTitle(app: ElectronApplication): Promise<string> {
  const read = () => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
  // The inspector can lose its answer to a garbage collection, as during a large save. Reading again is harmless.
  return read().catch(read);
}
