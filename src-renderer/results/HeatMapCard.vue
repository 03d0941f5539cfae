<script setup lang="ts">
import { computed } from 'vue';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import type { AxisRange } from '../../src-worker/figures/figure.js';
import { heatMapFigure } from '../../src-worker/figures/heat-map.js';
import FigureCard from '../charts/FigureCard.vue';
import { useVariable } from './composables.js';

const zoom = defineModel<AxisRange | undefined>('zoom', { required: true });
const props = defineProps<{ comparison: Comparison; families: string[]; placeholder: string }>();

const sources = computed(() => {
  const { runs, reference } = props.comparison;
  const own = runs.map((run) => ({ ...run, name: run.label ?? run.result.scheme }));
  const { point, spec } = runs.at(0) ?? {};
  return reference
    ? [...own, { name: 'Reference', label: 'the reference', point, spec, result: reference }]
    : own;
});
const source = useVariable(() => sources.value);
const family = useVariable(() => props.families.map((name) => ({ name })));
const run = computed(() => sources.value.find(({ name }) => name === source.value));
const figure = computed(() => run.value && heatMapFigure(run.value, family.value));
</script>

<template>
  <FigureCard v-if="figure" v-model:zoom="zoom" :figure="figure" :placeholder="placeholder">
    <template #actions>
      <select v-if="families.length > 1" v-model="family" class="field small" aria-label="Family to map">
        <option v-for="name in families" :key="name">{{ name }}</option>
      </select>
      <select v-model="source" class="field small" aria-label="Run to map">
        <option v-for="({ name }, index) in sources" :key="index">{{ name }}</option>
      </select>
    </template>
  </FigureCard>
</template>
