<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { caveatOf } from '../../src-worker/figures/footnotes.js';
import type { Figure, AxisRange } from '../../src-worker/figures/figure.js';
import { zoomed } from '../../src-worker/figures/zoom.js';
import UiCard from '../design/UiCard.vue';
import ChartExportMenu from '../export/ChartExportMenu.vue';
import ChartLegend from './ChartLegend.vue';
import FigurePlot from './FigurePlot.vue';

/** The range of time shown. Cards that share it zoom together. */
const zoom = defineModel<AxisRange | undefined>('zoom', { default: undefined });
const props = defineProps<{
  figure: Figure;
  /** Shown while the figure has nothing to draw. */
  placeholder: string;
  caption?: string;
  /** For a figure whose title names its curves. */
  withoutLegend?: boolean;
  /** How many of the curves the legend lists; by default all. */
  legendLength?: number;
  /** Called with the point under a click. */
  pick?: (x: number, y: number) => void;
  /** Called with the values under a click, wherever it falls. */
  place?: (x: number, y: number) => void;
}>();

const hidden = shallowRef<string[]>([]);
const isEmpty = computed(() => props.figure.curves.length === 0 && !props.figure.field);
const shown = computed(() => {
  const curves = props.figure.curves.filter(({ name, entry = name }) => !hidden.value.includes(entry));
  return zoomed({ ...props.figure, curves }, zoom.value);
});
const smallPrint = computed(() => [props.caption, caveatOf(shown.value)].filter(Boolean).join(' '));
</script>

<template>
  <UiCard :title="figure.title">
    <template #actions>
      <span class="row actions">
        <button v-if="zoom" class="button small" @click="zoom = undefined">Reset zoom</button>
        <slot name="actions" />
        <ChartExportMenu v-if="!isEmpty" :figure="shown" :title="figure.title" />
      </span>
    </template>
    <p v-if="isEmpty" class="placeholder hint">{{ placeholder }}</p>
    <template v-else>
      <ChartLegend
        v-if="!withoutLegend && !figure.field"
        v-model:hidden="hidden"
        :curves="figure.curves.slice(0, legendLength).filter(({ entry }) => !entry)"
      />
      <FigurePlot v-model:zoom="zoom" :figure="shown" :whole="figure.x" :pick="pick" :place="place" />
    </template>
    <div class="row foot">
      <p v-if="!isEmpty && smallPrint" class="caption">{{ smallPrint }}</p>
      <slot name="footer" />
    </div>
  </UiCard>
</template>

<style scoped>
.actions {
  flex: none;
  gap: var(--space-1);
}

.placeholder {
  display: grid;
  flex: 1;
  place-content: center;
  padding: var(--space-5);
  text-align: center;
}

.foot {
  flex: none;
}

.caption {
  flex: 1 1 30%;
  padding-top: 0;
}
</style>
