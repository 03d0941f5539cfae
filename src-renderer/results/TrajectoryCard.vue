<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Column } from '../../src-worker/base/types.js';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import type { AxisRange } from '../../src-worker/figures/figure.js';
import { withObservations } from '../../src-worker/figures/observations.js';
import { labelOfRun, onLogAxis, variablesFigure } from '../../src-worker/figures/several-variables.js';
import { trajectoryFigure } from '../../src-worker/figures/time-figures.js';
import FigureCard from '../charts/FigureCard.vue';
import LogToggle from '../charts/LogToggle.vue';
import VariablePicker from '../charts/VariablePicker.vue';
import { useVariables } from './composables.js';

const zoom = defineModel<AxisRange | undefined>('zoom', { required: true });
const props = defineProps<{
  comparison: Comparison;
  columns: Column[];
  /** The variable that is shown until another is picked. */
  usual?: string;
  placeholder: string;
}>();

const names = useVariables(
  () => props.columns,
  () => [props.columns.find(({ name }) => name === props.usual) ?? props.columns.at(0) ?? []].flat(),
);
const isLog = ref(false);

const wantedRun = ref<number>();
const runIndex = computed({
  get() {
    const { runs } = props.comparison;
    if (wantedRun.value !== undefined && wantedRun.value < runs.length) return wantedRun.value;
    return Math.max(
      0,
      runs.findIndex(({ result }) => result.status === 'ok'),
    );
  },
  set: (index) => (wantedRun.value = index),
});

const figure = computed(() => {
  const { comparison } = props;
  const curves =
    names.value.length > 1
      ? variablesFigure(comparison, comparison.runs.at(runIndex.value), names.value)
      : trajectoryFigure(comparison, names.value[0] ?? '');
  const withData = withObservations(curves, comparison, names.value);
  return isLog.value ? onLogAxis(withData) : withData;
});
</script>

<template>
  <FigureCard v-model:zoom="zoom" :figure="figure" :placeholder="placeholder">
    <template #actions>
      <select
        v-if="names.length > 1 && comparison.runs.length > 1"
        v-model="runIndex"
        class="field small"
        aria-label="Scheme to plot"
      >
        <option v-for="(run, index) in comparison.runs" :key="index" :value="index">
          {{ labelOfRun(run) }}
        </option>
      </select>
      <VariablePicker v-model="names" :columns="columns" />
      <LogToggle v-if="columns.length > 0" v-model="isLog" />
    </template>
  </FigureCard>
</template>

<style scoped>
select {
  max-width: 12ch;
}
</style>
