<script setup lang="ts">
import { computed } from 'vue';
import { formatDiagnostic } from '../../src-worker/analysis/format.js';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import { schemeLabel } from '../../src-worker/model/scheme.js';
import UiNotice from '../design/UiNotice.vue';

const props = defineProps<{ comparison: Comparison }>();

/** Failures first, and what several runs have to say is said once. */
const notes = computed(() => {
  const { runs, reference } = props.comparison;
  const sources = runs.map(({ result }) => ({ name: schemeLabel(result.scheme), result }));
  if (reference) sources.push({ name: 'Reference', result: reference });
  const all = [
    ...sources.flatMap(({ name, result: { failure } }) =>
      failure ? [{ name, tone: 'danger' as const, text: formatDiagnostic(failure) }] : [],
    ),
    ...sources.flatMap(({ name, result: { warnings } }) =>
      warnings.map((warning) => ({ name, tone: 'warning' as const, text: formatDiagnostic(warning) })),
    ),
  ];
  const merged = new Map<string, (typeof all)[number]>();
  for (const note of all) {
    const earlier = merged.get(note.text);
    merged.set(note.text, earlier ? { ...earlier, name: `${earlier.name}, ${note.name}` } : note);
  }
  return [...merged.values()];
});
</script>

<template>
  <ul v-if="notes.length > 0" aria-label="Warnings and failures">
    <li v-for="{ name, tone, text } in notes" :key="text">
      <UiNotice :tone="tone"
        ><b>{{ name }}</b> {{ text }}</UiNotice
      >
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: var(--space-1);
  padding: var(--space-2) var(--space-3);
  border-top: var(--border);
  background: var(--sunken);
}

b {
  margin-right: var(--space-1);
  font-weight: 600;
}
</style>
