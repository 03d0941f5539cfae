<script setup lang="ts">
import { computed } from 'vue';
import type { ComparedRun } from '../../src-worker/figures/comparison.js';
import type { AxisRange } from '../../src-worker/figures/figure.js';
import { levelsFigure } from '../../src-worker/figures/levels.js';
import FigureCard from '../charts/FigureCard.vue';
import { useVariable } from './composables.js';

/** More levels than this wrap the legend, which would squeeze the plot. */
const LEGEND_ROW = 3;

const zoom = defineModel<AxisRange | undefined>('zoom', { default: undefined });
/** At least one run, each with levels. */
const props = defineProps<{ runs: ComparedRun[] }>();

const offered = computed(() => props.runs.map((run) => ({ name: run.label ?? run.result.scheme, run })));
const chosen = useVariable(() => offered.value);
const figure = computed(() =>
  levelsFigure(offered.value.find(({ name }) => name === chosen.value)?.run ?? props.runs[0]),
);
</script>

<template>
  <FigureCard
    v-model:zoom="zoom"
    :class="{ tall: figure.curves.length > LEGEND_ROW }"
    :figure="figure"
    placeholder="This run has no nodes."
  >
    <template #actions>
      <select
        v-if="runs.length > 1"
        v-model="chosen"
        class="field small"
        aria-label="Run whose levels are drawn"
      >
        <option v-for="{ name } in offered" :key="name">{{ name }}</option>
      </select>
    </template>
  </FigureCard>
</template>

<style scoped>
.charts > .tall {
  min-height: 360px;
}
</style>
