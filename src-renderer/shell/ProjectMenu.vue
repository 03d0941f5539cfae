<script setup lang="ts">
import type { MenuItem } from '../design/menu.js';
import UiMenu from '../design/UiMenu.vue';
import { shortcutText } from '../platform/keyboard.js';
import { useWorkspace } from '../state/workspace.js';

const { actOnProject, projectState } = useWorkspace().file;

const actions: MenuItem[] = [
  { label: 'New project', hint: shortcutText('N'), action: () => actOnProject('new') },
  { label: 'Open…', hint: shortcutText('O'), action: () => actOnProject('open') },
  { label: 'Save', hint: shortcutText('S'), action: () => actOnProject('save') },
  { label: 'Save as…', hint: shortcutText('Shift+S'), action: () => actOnProject('saveAs') },
];
</script>

<template>
  <div class="project row spread">
    <UiMenu class="quiet" :label="`Project ${projectState.name}`" :items="actions">
      <b class="truncate">{{ projectState.name }}</b>
      <i />
    </UiMenu>
    <button
      v-if="projectState.isEdited"
      class="button small"
      aria-label="Save the project"
      title="There are unsaved changes"
      @click="actOnProject('save')"
    >
      Save
    </button>
  </div>
</template>

<style scoped>
.project {
  flex: none;
  gap: var(--space-1);
  height: var(--bar-height);
  padding: 0 var(--space-2);
  border-bottom: var(--border);
}

.project :deep(.quiet) {
  flex: 0 1 auto;
  min-width: 0;
  padding: 0 var(--space-2);
}

b {
  color: var(--text);
  font-weight: 600;
}

i {
  flex: none;
  width: 5px;
  height: 5px;
  border: solid var(--muted);
  border-width: 0 1.5px 1.5px 0;
  rotate: 45deg;
  translate: 0 -1px;
}
</style>
