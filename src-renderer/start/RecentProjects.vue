<script setup lang="ts">
import { useWorkspace } from '../state/workspace.js';

const workspace = useWorkspace();
const { recentProjects } = workspace.file;
const { bridge } = workspace;
const { notifyIfRefused } = workspace.notices;

/** One row. The File menu has the rest. */
const MAX_SHOWN = 4;

const open = async (path: string): Promise<void> => notifyIfRefused(await bridge.openRecent(path));
</script>

<template>
  <section v-if="recentProjects.length > 0" aria-label="Recent projects">
    <h2>Recent projects</h2>
    <ul>
      <li v-for="{ path, name, folder } in recentProjects.slice(0, MAX_SHOWN)" :key="path">
        <button class="panel" :title="path" @click="open(path)">
          <b class="truncate">{{ name }}</b>
          <span class="hint truncate">{{ folder }}</span>
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
section {
  grid-column: 1 / -1;
}

h2 {
  margin-bottom: var(--space-3);
  font-size: var(--size-title);
}

ul {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: var(--space-5);
}

button {
  display: grid;
  width: 100%;
  padding: var(--space-2) var(--space-4);
  color: inherit;
  font: inherit;
  text-align: left;
}

button:hover {
  background: var(--accent-wash);
}

b {
  font-weight: 550;
}
</style>
