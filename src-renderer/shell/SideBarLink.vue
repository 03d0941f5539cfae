<script setup lang="ts">
import { useWorkspace } from '../state/workspace.js';

const { show, shownId } = useWorkspace().navigation;

/** `icon` is a path on a 14 × 14 grid. The slot takes any other mark. */
defineProps<{ id?: string; name: string; icon?: string }>();
</script>

<template>
  <button
    class="link row"
    :title="name"
    :aria-current="shownId === id ? 'page' : undefined"
    @click="show(id)"
  >
    <svg v-if="icon" viewBox="0 0 14 14" aria-hidden="true"><path :d="icon" /></svg>
    <slot />
    <span class="truncate">{{ name }}</span>
  </button>
</template>

<style scoped>
.link {
  flex: none;
  width: 100%;
  height: var(--control-height);
  padding: 0 var(--space-2);
  border: none;
  border-radius: var(--radius);
  outline-offset: -2px;
  background: none;
  color: inherit;
  font: inherit;
}

.link:hover {
  background: var(--hover);
}

.link[aria-current] {
  background: var(--accent-wash);
  font-weight: 500;
}

.link :deep(svg) {
  flex: none;
  width: 14px;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.4;
  stroke-linecap: round;
  stroke-linejoin: round;
}
</style>
