<script setup lang="ts">
import { computed } from 'vue';
import type { Experiment, PlannedRun, RunRecord } from '../../src-main/runs/types.js';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';
import { parseModel } from '../../src-worker/model/model.js';
import { recordOf, referenceOf } from '../runs/results.js';
import { studies } from '../start/catalogue.js';
import ClaimTable from './ClaimTable.vue';
import ComparisonTable from './ComparisonTable.vue';
import CostRatioTable from './CostRatioTable.vue';
import DiagnosticList from './DiagnosticList.vue';
import PointChooser from './PointChooser.vue';
import SweepResults from './SweepResults.vue';
import TimeCharts from './TimeCharts.vue';
import { liesAt, useSweepPoint } from './use-sweep-point.js';

/** An experiment that has been planned, and its runs. */
const props = defineProps<{ experiment: Experiment; runs: PlannedRun[]; isRunning: boolean }>();

const study = computed(() => studies.value.find(({ name }) => name === props.experiment.study));
const featured = computed(() => study.value?.figures ?? []);
const axes = computed(() => {
  const { sweeps = [], model } = props.experiment;
  return parseSweeps(sweeps, parseModel(model).parameters.keys());
});
const numericAxes = computed(() => axes.value.filter(({ values }) => typeof values[0] === 'number'));
const records = computed(() => props.runs.flatMap((run) => recordOf(run) ?? []));

const point = useSweepPoint(() => axes.value);
const runsHere = computed(() => props.runs.filter((run) => liesAt(run.point, point.value)));
const reference = computed(() => referenceOf(runsHere.value[0]));

// The same list while its results are the same, so that runs which end elsewhere in a sweep redraw nothing.
const recordsHere = computed((before?: RunRecord[]) => {
  const now = runsHere.value.flatMap((run) => recordOf(run) ?? []);
  const isAsBefore = ({ spec, result, error }: RunRecord, index: number): boolean =>
    before?.[index].spec === spec && before[index].result === result && before[index].error === error;
  return before?.length === now.length && now.every(isAsBefore) ? before : now;
});
const comparison = computed(() => ({ runs: recordsHere.value, reference: reference.value }));

const noRun = computed(() => {
  if (props.isRunning) return 'Waiting for the first run…';
  return recordsHere.value.length > 0 ? 'No run gave results.' : 'Press Run to compute this.';
});
const noError = computed(() => {
  if (reference.value?.status === 'ok' || recordsHere.value.length === 0) return noRun.value;
  return props.isRunning ? 'Waiting for the reference…' : 'Errors need the reference, which did not finish.';
});
</script>

<template>
  <ClaimTable v-if="study" :study="study" :records="records" :is-running="isRunning" />
  <div class="panel summary">
    <ComparisonTable :runs="runs" :axes="axes" :is-running="isRunning" />
    <DiagnosticList :runs="runs" />
  </div>
  <SweepResults
    v-if="numericAxes.length > 0"
    :records="records"
    :axes="numericAxes"
    :point="point"
    :placeholder="noError"
  />
  <PointChooser v-if="axes.length > 0" v-model="point" :axes="axes" />
  <TimeCharts :comparison="comparison" :featured="featured" :no-run="noRun" :no-error="noError" />
  <CostRatioTable :records="recordsHere" />
</template>

<style scoped>
.summary {
  overflow: hidden;
}
</style>
