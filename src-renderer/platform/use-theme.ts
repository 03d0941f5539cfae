import { onScopeDispose, shallowRef, type Ref } from 'vue';
import type { ThemeName } from '../../src-worker/figures/theme.js';

/** The system's theme, for what is drawn outside the reach of the style sheets. */
export function useTheme(): Readonly<Ref<ThemeName>> {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const systemTheme = (): ThemeName => (prefersDark.matches ? 'dark' : 'light');
  const theme = shallowRef(systemTheme());
  prefersDark.onchange = () => (theme.value = systemTheme());
  onScopeDispose(() => (prefersDark.onchange = null));
  return theme;
}
