<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import { COST_MEASURES, costFigure, type CostMeasure } from '../../src-worker/figures/cost-over-time.js';
import { errorFigure } from '../../src-worker/figures/error-over-time.js';
import FigureCard from '../charts/FigureCard.vue';
import type { JobState } from '../experiments/use-job.js';
import ComparisonTable from './ComparisonTable.vue';
import DiagnosticList from './DiagnosticList.vue';
import TrajectoryCard from './TrajectoryCard.vue';

const props = defineProps<{ job: JobState }>();

const comparison = computed((): Comparison => {
  const { plan, records, reference } = props.job;
  return { runs: plan.flatMap(({ index }) => records.get(index) ?? []), reference };
});

const measure = ref<CostMeasure>('seconds');
const errors = computed(() => errorFigure(comparison.value));
const costs = computed(() => costFigure(comparison.value, measure.value));

const noRun = computed(() => (props.job.isRunning ? 'Waiting for the first run…' : 'No run gave results.'));
const noError = computed(() => {
  if (props.job.reference?.status === 'ok') return noRun.value;
  return props.job.isRunning
    ? 'Waiting for the reference…'
    : 'Errors need the reference, which did not finish.';
});
</script>

<template>
  <div class="dashboard">
    <div class="wide summary">
      <ComparisonTable :job="job" />
      <DiagnosticList :comparison="comparison" />
    </div>
    <TrajectoryCard class="wide" :comparison="comparison" :placeholder="noRun" />
    <FigureCard :figure="errors" :placeholder="noError" />
    <FigureCard :figure="costs" :placeholder="noRun">
      <template #actions>
        <select v-model="measure" class="field small" aria-label="Measure of cost">
          <option v-for="(label, value) in COST_MEASURES" :key="value" :value="value">{{ label }}</option>
        </select>
      </template>
    </FigureCard>
  </div>
</template>

<style scoped>
.dashboard {
  display: grid;
  flex: 1;
  grid-template: max-content minmax(210px, 1fr) minmax(230px, 1.15fr) / repeat(2, minmax(0, 1fr));
  gap: var(--space-3);
  padding: 0 var(--space-3) var(--space-3);
  overflow-y: auto;
}

.wide {
  grid-column: 1 / -1;
}

.summary {
  overflow-x: auto;
  border: var(--border);
  border-radius: var(--radius);
  background: var(--surface);
}
</style>
