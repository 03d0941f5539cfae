import { shallowReactive } from 'vue';

const GOOD_NEWS_MS = 4000;

export interface Toast {
  text: string;
  kind: 'good' | 'warning' | 'danger';
}

/** By their text, so that a repeated message shows once. */
export const toasts = shallowReactive(new Map<string, Toast>());

/** Good news leaves by itself. A warning or an error stays until it is dismissed. */
export function notify(text: string, kind: Toast['kind'] = 'good'): void {
  toasts.set(text, { text, kind });
  if (kind === 'good') setTimeout(() => toasts.delete(text), GOOD_NEWS_MS);
}
