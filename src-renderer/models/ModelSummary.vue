<script setup lang="ts">
import { computed } from 'vue';
import type { Model } from '../../src-worker/model/model.js';

const MOST_NAMES = 8;

const props = defineProps<{ model: Model }>();

function listed(names: string[]): string {
  const rest = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (rest > 0 ? ` and ${rest} more` : '') || 'none';
}

const groups = computed(() => {
  const { variables, parameters } = props.model;
  const named = (fast: boolean): string[] =>
    variables.filter((variable) => variable.fast === fast).map(({ name }) => name);
  return { Slow: named(false), Fast: named(true), Parameters: [...parameters.keys()] };
});
</script>

<template>
  <dl class="panel" aria-label="Summary">
    <div v-for="(names, role) in groups" :key="role">
      <dt class="hint">{{ role }}</dt>
      <dd>{{ listed(names) }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: flex;
  gap: var(--space-2) var(--space-6);
  padding: var(--space-2) var(--space-3);
}

dd {
  font: var(--size-small) / 1.7 var(--font-code);
  overflow-wrap: anywhere;
}
</style>
