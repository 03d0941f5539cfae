<script setup lang="ts">
import { computed } from 'vue';
import { useWorkspace } from '../state/workspace.js';

const { experimentState } = useWorkspace().running;

// Each state has its own shape, so that none is told by colour alone.
const SHAPES = {
  done: 'M2.5 7.5l3 3 6-7',
  running: 'M7 2.5A4.5 4.5 0 1 1 2.5 7',
  stale: 'M2.5 7a4.5 4.5 0 1 1 9 0 4.5 4.5 0 1 1-9 0',
  failed: 'M3.5 3.5l7 7M10.5 3.5l-7 7',
};

const props = defineProps<{ id: string }>();
const state = computed(() => experimentState(props.id));
</script>

<template>
  <svg viewBox="0 0 14 14" role="img" :class="state" :aria-label="state">
    <title>{{ state }}</title>
    <path :d="SHAPES[state]" />
  </svg>
</template>

<style scoped>
.done {
  color: var(--good);
}

.running {
  color: var(--accent);
}

.stale {
  color: var(--muted);
  stroke-dasharray: 1.5 3.2;
}

.failed {
  color: var(--danger);
}
</style>
