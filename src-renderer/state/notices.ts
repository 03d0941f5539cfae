import { shallowReactive } from 'vue';
import type { Notice, Reply } from '../../src-main/desktop/contract.js';

const GOOD_NEWS_MS = 4000;

export interface NoticesStore {
  /** By their text, so that a repeated message shows once. */
  toasts: Map<string, Notice>;
  /** Good news leaves by itself. A warning or an error stays until it is dismissed. */
  notify(text: string, kind?: Notice['kind']): void;
  notifyIfRefused(reply: Reply<unknown>): void;
}

export function createNotices(): NoticesStore {
  const toasts = shallowReactive(new Map<string, Notice>());

  function notify(text: string, kind: Notice['kind'] = 'good'): void {
    toasts.set(text, { text, kind });
    if (kind === 'good') setTimeout(() => toasts.delete(text), GOOD_NEWS_MS);
  }

  function notifyIfRefused(reply: Reply<unknown>): void {
    if (!reply.ok) notify(reply.message, 'danger');
  }

  return { toasts, notify, notifyIfRefused };
}
