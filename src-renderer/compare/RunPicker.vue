<script setup lang="ts">
import { computed, ref } from 'vue';
import { formatCount } from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import { letterOf, MAX_PANELS } from '../state/selection.js';
import { useWorkspace } from '../state/workspace.js';

const { candidates, chosen, toggle } = useWorkspace().selection;

const MAX_LISTED = 60;

const filter = ref('');
const places = computed(() => new Map(chosen.value.map(({ id }, index) => [id, letterOf(index)])));
const groups = computed(() => {
  // So that "hmm01" finds HMM₀¹.
  const plain = (text: string): string => text.normalize('NFKC').toLowerCase();
  const words = plain(filter.value).split(/\s+/);
  const matches = candidates.value.filter(({ experiment, name, record }) => {
    const text = plain(`${experiment} ${name} ${record.result.scheme}`);
    return words.every((word) => text.includes(word));
  });
  return groupBy(matches, ({ experimentId }) => experimentId).map((runs) => {
    const listed = runs.filter(({ id }, index) => index < MAX_LISTED || places.value.has(id));
    return { listed, more: runs.length - listed.length };
  });
});
</script>

<template>
  <section class="picker" aria-label="Runs to compare">
    <input v-model="filter" class="field" type="search" placeholder="Filter runs" aria-label="Filter runs" />
    <fieldset v-for="{ listed, more } in groups" :key="listed[0].experimentId">
      <legend class="truncate">{{ listed[0].experiment }}</legend>
      <label v-for="{ id, name } in listed" :key="id" class="row">
        <input
          type="checkbox"
          :checked="places.has(id)"
          :disabled="!places.has(id) && chosen.length >= MAX_PANELS"
          @change="toggle(id)"
        />
        <span>{{ name }}</span>
        <b aria-hidden="true">{{ places.get(id) }}</b>
      </label>
      <p v-if="more > 0" class="hint">{{ formatCount(more) }} more: filter to find them.</p>
    </fieldset>
    <p v-if="groups.length === 0" class="hint">No run matches.</p>
  </section>
</template>

<style scoped>
.picker {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: var(--space-3);
  padding: var(--space-3);
  overflow-y: auto;
  border-right: var(--border);
  background: var(--surface);
}

fieldset {
  min-width: 0;
  padding: 0;
  border: 0;
}

legend {
  max-width: 100%;
  padding: 0 0 var(--space-1);
  font-weight: 600;
}

label {
  padding: var(--space-1) var(--space-2);
  overflow-wrap: anywhere;
  border-radius: var(--radius);
}

label:hover {
  background: var(--hover);
}

input[type='checkbox'] {
  flex: none;
  accent-color: var(--accent);
}

b {
  margin-left: auto;
  color: var(--accent);
  font-weight: 600;
}
</style>
