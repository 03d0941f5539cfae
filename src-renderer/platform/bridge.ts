import { onScopeDispose } from 'vue';
import type { Bridge, EventName, Events } from '../../src-main/desktop/contract.js';

export type { Bridge };

declare global {
  interface Window {
    /** The main process. Arguments are copied, so they must be plain data and not Vue's proxies. */
    studio: Bridge;
  }
}

/** Listens for as long as the current component or scope lives. */
export function listen<Name extends EventName>(
  bridge: Bridge,
  name: Name,
  listener: (payload: Events[Name]) => void,
): void {
  const subscribe = bridge[name] as (callback: typeof listener) => () => void;
  onScopeDispose(subscribe(listener), true);
}
