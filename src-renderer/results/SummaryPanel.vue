<script setup lang="ts">
import { computed, ref } from 'vue';
import { COST_MEASURES, pilotNote, type CostMeasure } from '../../src-worker/analysis/cost.js';
import { ERROR_MEASURES, type ErrorMeasure } from '../../src-worker/analysis/error-measure.js';
import type { SweepAxis, SweepPoint } from '../../src-worker/analysis/sweep.js';
import { formatCount } from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import type { Look } from '../../src-worker/figures/look.js';
import type { ShownRun } from '../state/results.js';
import { useWorkspace } from '../state/workspace.js';
import { liesAt, MAX_ROWS_UNASKED } from './composables.js';
import UiSwitch from '../design/UiSwitch.vue';
import ComparisonTable from './ComparisonTable.vue';
import DiagnosticList from './DiagnosticList.vue';
import PointChooser from './PointChooser.vue';

const { costMeasure, errorMeasure } = useWorkspace().measures;

const ERRORS = Object.entries(ERROR_MEASURES).map(([value, texts]) => ({
  value: value as ErrorMeasure,
  ...texts,
}));
const COSTS = Object.entries(COST_MEASURES).map(([value, title]) => ({ value: value as CostMeasure, title }));

const point = defineModel<SweepPoint>('point', { required: true });
const props = defineProps<{
  shown: ShownRun[];
  axes: SweepAxis[];
  looks: Look[];
  isRunning: boolean;
}>();

const runs = computed(() => props.shown.map(({ run }) => run));
const choices = computed(() => groupBy(runs.value, ({ choice }) => choice).map(([run]) => run));

const wantedBaseline = ref<string>();
const baseline = computed(() => {
  const wanted = choices.value.find(({ label }) => label === wantedBaseline.value);
  const failed = props.shown.filter(({ record }) => record?.result.status === 'failed');
  const sound = choices.value.filter(({ choice }) => failed.every(({ run }) => run.choice !== choice));
  // A direct scheme is what the multigrid ones set out to match.
  return (
    wanted ?? sound.findLast(({ spec }) => /^hmm\d+$/.test(spec.scheme)) ?? sound.at(0) ?? choices.value.at(0)
  );
});

const isLong = computed(() => props.axes.length > 0 && props.shown.length > MAX_ROWS_UNASKED);
const showsAll = ref(false);
const isAtPoint = computed(() => isLong.value && !showsAll.value);
const listed = computed(() =>
  isAtPoint.value ? props.shown.filter(({ run }) => liesAt(run.point, point.value)) : props.shown,
);
const pilots = computed(() => pilotNote(listed.value.flatMap(({ record }) => record?.result ?? [])));
</script>

<template>
  <div class="panel summary">
    <slot />
    <div class="row tools">
      <UiSwitch v-model="errorMeasure" label="Measure of error" :choices="ERRORS">Rank by</UiSwitch>
      <UiSwitch v-model="costMeasure" label="Measure of cost" :choices="COSTS">Cost as</UiSwitch>
      <label class="row hint">
        Baseline
        <select
          class="field small"
          :value="baseline?.label"
          @change="wantedBaseline = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="{ choice, label } in choices" :key="choice">{{ label }}</option>
        </select>
      </label>
      <PointChooser v-if="isAtPoint" v-model="point" :axes="axes" />
      <button v-if="isLong" class="button small all" @click="showsAll = !showsAll">
        {{ showsAll ? 'One point' : `All ${formatCount(shown.length)} runs` }}
      </button>
    </div>
    <ComparisonTable
      :runs="listed"
      :axes="isAtPoint ? [] : axes"
      :looks="looks"
      :baseline="baseline?.choice ?? 0"
      :is-running="isRunning"
    />
    <p v-if="pilots && costMeasure === 'seconds'" class="caption">{{ pilots }}</p>
    <DiagnosticList :runs="shown" />
  </div>
</template>

<style scoped>
.summary {
  overflow: hidden;
}

.tools {
  flex-wrap: wrap;
  gap: var(--space-2) var(--space-4);
  padding: var(--space-2) var(--space-3) var(--space-1);
}

select {
  color: var(--text);
}

.all {
  margin-left: auto;
}
</style>
