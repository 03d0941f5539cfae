<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import { trajectoryFigure } from '../../src-worker/figures/trajectory.js';
import FigureCard from '../charts/FigureCard.vue';

const ROLES = { slow: 'Slow', fast: 'Fast', quantity: 'Quantities' };

const props = defineProps<{ comparison: Comparison; placeholder: string }>();

const columns = computed(() => {
  const results = [...props.comparison.runs.map((run) => run.result), props.comparison.reference];
  return results.find((result) => result?.series.columns.length)?.series.columns ?? [];
});
const groups = computed(() =>
  Object.entries(ROLES)
    .map(([role, label]) => ({ label, members: columns.value.filter((column) => column.role === role) }))
    .filter(({ members }) => members.length > 0),
);

// The choice outlives a new run, and gives way only while the model has no such name.
const wanted = ref('');
const shown = computed({
  get: () =>
    (columns.value.find(({ name }) => name === wanted.value) ?? groups.value[0]?.members[0])?.name ?? '',
  set: (name) => (wanted.value = name),
});
const figure = computed(() => trajectoryFigure(props.comparison, shown.value));
</script>

<template>
  <FigureCard :figure="figure" :placeholder="placeholder">
    <template #actions>
      <select v-if="shown" v-model="shown" class="field small" aria-label="Variable to plot">
        <optgroup v-for="{ label, members } in groups" :key="label" :label="label">
          <option v-for="{ name } in members" :key="name" :value="name">{{ name }}</option>
        </optgroup>
      </select>
    </template>
  </FigureCard>
</template>
