<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { Figure } from '../../src-worker/figures/figure.js';
import { figureOption } from '../../src-worker/figures/option.js';
import { themeName } from '../design/theme.js';
import UiCard from '../design/UiCard.vue';
import ChartExportMenu from '../export/ChartExportMenu.vue';
import { useChart } from './use-chart.js';

const props = defineProps<{
  figure: Figure;
  /** Shown while the figure has no curve. */
  placeholder: string;
  caption?: string;
}>();

const description = computed(() => {
  const { x, y, curves } = props.figure;
  return `${y.name} against ${x.name} for ${curves.map((curve) => curve.name).join(', ')}`;
});

useChart(useTemplateRef('host'), () => figureOption(props.figure, themeName.value));
</script>

<template>
  <UiCard :title="figure.title">
    <template #actions
      ><span class="row"
        ><slot name="actions" /><ChartExportMenu :figure="figure" :title="figure.title" /></span
    ></template>
    <div class="plot">
      <div ref="host" class="layer" role="img" :aria-label="description" />
      <p v-if="figure.curves.length === 0" class="layer hint">{{ placeholder }}</p>
    </div>
    <p v-if="caption" class="caption">{{ caption }}</p>
  </UiCard>
</template>

<style scoped>
.plot {
  position: relative;
  flex: 1;
  font-variant-numeric: tabular-nums;
}

.layer {
  position: absolute;
  inset: 0;
}

p.layer {
  display: grid;
  place-content: center;
  padding: var(--space-5);
  background: var(--surface);
  text-align: center;
}
</style>
