/** Shortcuts and the focus. */
import { onScopeDispose } from 'vue';

const isMac = globalThis.navigator?.userAgent.includes('Macintosh');

export const hasCommandKey = (event: KeyboardEvent): boolean => (isMac ? event.metaKey : event.ctrlKey);

export const shortcutText = (key: string): string => (isMac ? `⌘ ${key}` : `Ctrl+${key}`);

/** Binds Ctrl, or ⌘ on a Mac, with `key`, ahead of the editor's own keys. Returns how to write the shortcut. */
export function useShortcut(key: string, action: () => void): string {
  function onKey(event: KeyboardEvent): void {
    if (event.key !== key || !hasCommandKey(event)) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
  addEventListener('keydown', onKey, true);
  onScopeDispose(() => removeEventListener('keydown', onKey, true));
  return shortcutText(key);
}

/** Some fields hand over their text only when they lose the focus. */
export function commitFocusedField(): void {
  const focused = document.activeElement;
  if (focused?.matches('input, textarea')) focused.dispatchEvent(new Event('change', { bubbles: true }));
}
