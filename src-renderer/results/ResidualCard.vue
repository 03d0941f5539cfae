<script setup lang="ts">
import { computed } from 'vue';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import type { AxisRange } from '../../src-worker/figures/figure.js';
import { observedNames, residualFigure } from '../../src-worker/figures/observations.js';
import FigureCard from '../charts/FigureCard.vue';
import { useVariable } from './composables.js';

const zoom = defineModel<AxisRange | undefined>('zoom', { default: undefined });
const props = defineProps<{ comparison: Comparison; placeholder: string }>();

const names = computed(() => observedNames(props.comparison));
const variable = useVariable(() => names.value.map((name) => ({ name })));
const figure = computed(() => residualFigure(props.comparison, variable.value));
</script>

<template>
  <FigureCard v-model:zoom="zoom" :figure="figure" :placeholder="placeholder" :legend-length="-1">
    <template #actions>
      <select v-if="names.length > 1" v-model="variable" class="field small" aria-label="Observed variable">
        <option v-for="name in names" :key="name">{{ name }}</option>
      </select>
    </template>
  </FigureCard>
</template>
