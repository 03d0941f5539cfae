<script setup lang="ts">
import type { Curve } from '../../src-worker/figures/figure.js';
import LookSwatch from './LookSwatch.vue';

const hidden = defineModel<string[]>('hidden', { required: true });
defineProps<{ curves: Curve[] }>();

function toggle(name: string): void {
  const others = hidden.value.filter((other) => other !== name);
  hidden.value = others.length < hidden.value.length ? others : [...others, name];
}
</script>

<template>
  <div class="legend" role="group" aria-label="Curves shown">
    <button
      v-for="({ name, look, trend }, index) in curves"
      :key="index"
      :aria-pressed="!hidden.includes(name)"
      @click="toggle(name)"
    >
      <LookSwatch :look="look" :marker-only="trend && trend.x.length < 2" />{{ name }}
    </button>
  </div>
</template>

<style scoped>
.legend {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  column-gap: 2px;
  max-height: 84px;
  padding: 2px var(--space-2);
  overflow-y: auto;
}

button {
  display: flex;
  align-items: center;
  gap: var(--space-1);
  padding: 0 var(--space-1);
  border: 0;
  border-radius: var(--radius);
  background: none;
  color: inherit;
  font: var(--size-note) / 20px var(--font);
  outline-offset: -2px;
}

button:hover {
  background: var(--hover);
}

button[aria-pressed='false'] {
  color: var(--muted);
  filter: grayscale(1);
  text-decoration: line-through;
}
</style>
