import { computed, shallowRef } from 'vue';
import type { Project } from '../../src-main/projects/types.js';

const current = shallowRef<Project>({ models: [], experiments: [] });

/** Plain data that is replaced and never changed, so that any part of it can cross IPC. */
export const project = computed(() => current.value);

/** The only way in which the project changes. */
export function changeProject(change: (before: Project) => Project): void {
  current.value = change(current.value);
}
