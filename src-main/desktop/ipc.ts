import { ipcMain, type IpcMainInvokeEvent, type WebContents } from 'electron';
import { z } from 'zod';
import { InputError } from '../../src-worker/base/input-error.js';
import { isAppUrl } from './app-protocol.js';
import type { CallName, Calls, EventName, Events, Reply } from './contract.js';
import { CALL_ARGUMENTS } from './schemas.js';

export type Emit = <Name extends EventName>(name: Name, payload: Events[Name]) => void;

export function emitterFor(page: WebContents): Emit {
  return (name, payload) => {
    if (!page.isDestroyed()) page.send(name, payload);
  };
}

/** The one gate: a call is answered only if it comes from the app's own page and has the right shape. */
export function serveCalls(page: WebContents, calls: Calls): void {
  for (const name of Object.keys(CALL_ARGUMENTS) as CallName[]) {
    ipcMain.handle(name, async (event, ...args: unknown[]): Promise<Reply<unknown>> => {
      if (!isFromPage(event, page)) return { ok: false, message: 'Only the app’s window may ask for this.' };
      const checked = CALL_ARGUMENTS[name].safeParse(args);
      if (!checked.success) {
        return { ok: false, message: `Malformed call of ${name}: ${z.prettifyError(checked.error)}` };
      }
      try {
        return { ok: true, value: await Reflect.apply(calls[name], calls, checked.data) };
      } catch (error) {
        return { ok: false, message: describeError(error) };
      }
    });
  }
}

function isFromPage({ sender, senderFrame }: IpcMainInvokeEvent, page: WebContents): boolean {
  return sender === page && senderFrame === page.mainFrame && isAppUrl(senderFrame.url);
}

/** Words for the user. An error that is not theirs to mend is also logged in full. */
export function describeError(error: unknown): string {
  if (error instanceof InputError) return error.message;
  console.error(error);
  return `Internal error: ${error instanceof Error ? error.message : String(error)}`;
}
