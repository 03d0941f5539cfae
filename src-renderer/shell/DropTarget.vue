<script setup lang="ts">
import { onScopeDispose, shallowRef } from 'vue';
import { addTable, isTableFile } from '../experiments/data-files.js';
import { useWorkspace } from '../state/workspace.js';

const workspace = useWorkspace();
const { bridge } = workspace;
const { notifyIfRefused } = workspace.notices;

const isOver = shallowRef(false);

// The cover takes the drop, so that the editor beneath does not paste the file.
function onEnter({ dataTransfer }: DragEvent): void {
  if (dataTransfer?.types.includes('Files')) isOver.value = true;
}
addEventListener('dragenter', onEnter, true);
onScopeDispose(() => removeEventListener('dragenter', onEnter, true));

async function onDrop({ dataTransfer }: DragEvent): Promise<void> {
  isOver.value = false;
  for (const file of [...(dataTransfer?.files ?? [])]) {
    if (isTableFile(file)) await addTable(workspace, file);
    else notifyIfRefused(await bridge.openDropped(file));
  }
}
</script>

<template>
  <div v-if="isOver" class="cover" @dragover.prevent @dragleave="isOver = false" @drop.prevent="onDrop">
    <h2>Drop a project to open it, a model to add it, or a table of observations</h2>
  </div>
</template>

<style scoped>
.cover {
  position: fixed;
  inset: 0;
  z-index: 30;
  display: grid;
  place-content: center;
  outline: 2px dashed var(--accent);
  outline-offset: calc(-1 * var(--space-4));
  background: color-mix(in srgb, var(--surface) 88%, transparent);
}

h2 {
  font-size: var(--size-title);
  pointer-events: none;
}
</style>
