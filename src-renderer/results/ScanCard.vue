<script setup lang="ts">
import { computed, ref } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { axisLabel } from '../../src-worker/analysis/setting-names.js';
import { withoutAxis, type SweepAxis, type SweepPoint } from '../../src-worker/analysis/sweep.js';
import type { Look } from '../../src-worker/figures/look.js';
import { scanCurvesFigure, scanMapFigure } from '../../src-worker/figures/scan.js';
import FigureCard from '../charts/FigureCard.vue';
import UiSwitch from '../design/UiSwitch.vue';
import { liesAt, useVariable } from './composables.js';

const SHOWN = [
  { value: 'value', title: 'Value' },
  { value: 'error', title: 'Error' },
];

/** Where the axes that are not drawn are held. A click moves it. */
const point = defineModel<SweepPoint>('point', { required: true });
const props = defineProps<{
  records: RunRecord[];
  /** At least one, each of numbers. */
  axes: SweepAxis[];
  measures: string[];
  labels: string[];
  looks: Look[];
  hasErrors: boolean;
  placeholder: string;
}>();

const named = (names: string[]): { name: string }[] => names.map((name) => ({ name }));
const measure = useVariable(() => named(props.measures));
const label = useVariable(
  () => named(props.labels),
  () => {
    const failing = new Set(props.records.map((run) => run.result.status === 'failed' && run.label));
    return props.labels.find((name) => !failing.has(name));
  },
);
const shown = ref('value');

/** Each pair of axes as a map, and then each by itself. */
const layouts = computed(() => {
  const pairs = props.axes.flatMap((axis, index) =>
    props.axes.slice(index + 1).map((other) => [axis, other]),
  );
  return [...pairs, ...props.axes.map((axis) => [axis])].map((axes) => ({
    name: axes.map(axisLabel).join(' and '),
    axes,
  }));
});
const layout = useVariable(() => layouts.value);
const drawn = computed(() => layouts.value.find(({ name }) => name === layout.value)?.axes ?? props.axes);

const figure = computed(() => {
  const held = drawn.value.reduce((rest, { name }) => withoutAxis(rest, name), point.value);
  const runs =
    Object.keys(held).length > 0 ? props.records.filter((run) => liesAt(run.point, held)) : props.records;
  const view = { measure: measure.value, isError: props.hasErrors && shown.value === 'error' };
  const [across, up] = drawn.value;
  return up
    ? scanMapFigure(
        runs.filter((run) => run.label === label.value),
        [across, up],
        view,
      )
    : scanCurvesFigure(runs, across, view, props.looks);
});

function pick(...values: number[]): void {
  point.value = Object.fromEntries(drawn.value.map(({ name }, axis) => [name, values[axis]]));
}
</script>

<template>
  <FigureCard
    class="scan"
    :figure="figure"
    :placeholder="placeholder"
    :pick="pick"
    caption="Click a point to see its run below."
  >
    <template #actions>
      <UiSwitch v-if="hasErrors" v-model="shown" label="What the scan shows" :choices="SHOWN" />
      <select v-if="measures.length > 1" v-model="measure" class="field small" aria-label="Measure to plot">
        <option v-for="name in measures" :key="name">{{ name }}</option>
      </select>
      <select
        v-if="layouts.length > 1"
        v-model="layout"
        class="field small"
        aria-label="Swept values to plot"
      >
        <option v-for="{ name } in layouts" :key="name">{{ name }}</option>
      </select>
      <select
        v-if="drawn.length > 1 && labels.length > 1"
        v-model="label"
        class="field small"
        aria-label="Scheme to map"
      >
        <option v-for="name in labels" :key="name">{{ name }}</option>
      </select>
    </template>
  </FigureCard>
</template>

<style scoped>
.scan {
  flex: none;
  height: clamp(320px, 46vh, 520px);
}
</style>
