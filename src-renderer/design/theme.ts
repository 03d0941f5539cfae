import { readonly, ref } from 'vue';
import type { ThemeName } from '../../src-worker/figures/theme.js';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): ThemeName => (prefersDark.matches ? 'dark' : 'light');
const current = ref(systemTheme());
prefersDark.addEventListener('change', () => (current.value = systemTheme()));

/** For what is drawn outside the reach of the style sheets. */
export const themeName = readonly(current);
