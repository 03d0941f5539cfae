import { onScopeDispose } from 'vue';
import type { Bridge, EventName, Events } from '../../src-main/desktop/contract.js';

declare global {
  interface Window {
    studio: Bridge;
  }
}

/** The main process. Arguments are copied, so they must be plain data and not Vue's proxies. */
export const { studio } = window;

/** Listens for as long as the current component or scope lives. */
export function listen<Name extends EventName>(name: Name, listener: (payload: Events[Name]) => void): void {
  const subscribe = studio[name] as (callback: typeof listener) => () => void;
  onScopeDispose(subscribe(listener));
}
