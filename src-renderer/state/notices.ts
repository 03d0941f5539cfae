import { shallowReactive, watchEffect } from 'vue';
import type { Notice, Reply } from '../../src-main/desktop/contract.js';

const GOOD_NEWS_MS = 4000;

interface Toast extends Pick<Notice, 'text' | 'kind'> {
  holds?: () => boolean;
}

export interface NoticesStore {
  /** By their text, so that a repeated message shows once. */
  toasts: Map<string, Toast>;
  /**
   * Good news leaves by itself. A warning or an error stays until it is dismissed.
   * Any notice is withdrawn for good once `holds`, which reads reactive state, is false.
   */
  notify(text: string, kind?: Notice['kind'], holds?: () => boolean): void;
  notifyIfRefused(reply: Reply<unknown>): void;
}

export function createNotices(): NoticesStore {
  const toasts = shallowReactive(new Map<string, Toast>());

  function notify(text: string, kind: Notice['kind'] = 'good', holds?: () => boolean): void {
    const toast = { text, kind, holds };
    toasts.set(text, toast);
    if (kind === 'good') setTimeout(() => toasts.get(text) === toast && toasts.delete(text), GOOD_NEWS_MS);
  }

  function notifyIfRefused(reply: Reply<unknown>): void {
    if (!reply.ok) notify(reply.message, 'danger');
  }

  watchEffect(() => {
    for (const { text, holds } of toasts.values()) if (holds && !holds()) toasts.delete(text);
  });

  return { toasts, notify, notifyIfRefused };
}
