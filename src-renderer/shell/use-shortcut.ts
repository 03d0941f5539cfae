import { onScopeDispose } from 'vue';

const isMac = navigator.userAgent.includes('Macintosh');

/** Binds Ctrl, or ⌘ on a Mac, with `key`, ahead of the editor's own keys. Returns how to write the shortcut. */
export function useShortcut(key: string, action: () => void): string {
  function onKey(event: KeyboardEvent): void {
    if (event.key !== key || !(isMac ? event.metaKey : event.ctrlKey)) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
  addEventListener('keydown', onKey, true);
  onScopeDispose(() => removeEventListener('keydown', onKey, true));
  return isMac ? `⌘ ${key}` : `Ctrl+${key}`;
}
