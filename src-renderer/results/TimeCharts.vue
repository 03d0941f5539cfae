<script setup lang="ts">
import { computed, ref, type WritableComputedRef } from 'vue';
import type { StudyFigure } from '../../src-main/studies/types.js';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import { COST_MEASURES, costFigure, type CostMeasure } from '../../src-worker/figures/cost-over-time.js';
import { errorFigure } from '../../src-worker/figures/error-over-time.js';
import { phasePlaneFigure } from '../../src-worker/figures/phase-plane.js';
import { trajectoryFigure } from '../../src-worker/figures/trajectory.js';
import FigureCard from '../charts/FigureCard.vue';
import VariableSelect from './VariableSelect.vue';

const props = defineProps<{
  comparison: Comparison;
  /** A study's own figures, which come first. */
  featured: StudyFigure[];
  noRun: string;
  noError: string;
}>();

const kinds = computed(
  () => new Set([...props.featured.map(({ kind }) => kind), 'trajectory', 'phase-plane', 'error', 'cost']),
);

const columns = computed(() => {
  const results = [...props.comparison.runs.map((run) => run.result), props.comparison.reference];
  const all = results.find((result) => result?.series.columns.length)?.series.columns ?? [];
  return all.toSorted((a, b) => Number(b.role === 'slow') - Number(a.role === 'slow'));
});

/** The choice outlives a new run, and gives way only while the model has no such name. */
function useVariable(first: string | undefined, fallback: number): WritableComputedRef<string> {
  const wanted = ref(first);
  return computed({
    get() {
      const all = columns.value;
      return (all.find(({ name }) => name === wanted.value) ?? all.at(fallback) ?? all.at(0))?.name ?? '';
    },
    set: (name) => (wanted.value = name),
  });
}

const plane = props.featured.find((figure) => figure.kind === 'phase-plane');
const variable = useVariable(props.featured.find((figure) => figure.kind === 'trajectory')?.variable, 0);
const across = useVariable(plane?.x, 0);
const up = useVariable(plane?.y, 1);
const measure = ref<CostMeasure>('seconds');

const trajectories = computed(() => trajectoryFigure(props.comparison, variable.value));
const phasePlane = computed(() => phasePlaneFigure(props.comparison, across.value, up.value));
const errors = computed(() => errorFigure(props.comparison));
const costs = computed(() => costFigure(props.comparison, measure.value));
</script>

<template>
  <div class="charts">
    <template v-for="kind in kinds" :key="kind">
      <FigureCard v-if="kind === 'trajectory'" :figure="trajectories" :placeholder="noRun">
        <template #actions
          ><VariableSelect v-model="variable" :columns="columns" label="Variable to plot"
        /></template>
      </FigureCard>
      <FigureCard v-else-if="kind === 'phase-plane'" :figure="phasePlane" :placeholder="noRun">
        <template #actions>
          <span class="row">
            <VariableSelect v-model="across" :columns="columns" label="Horizontal variable" />
            <VariableSelect v-model="up" :columns="columns" label="Vertical variable" />
          </span>
        </template>
      </FigureCard>
      <FigureCard v-else-if="kind === 'error'" :figure="errors" :placeholder="noError" />
      <FigureCard v-else-if="kind === 'cost'" :figure="costs" :placeholder="noRun">
        <template #actions>
          <select v-model="measure" class="field small" aria-label="Measure of cost">
            <option v-for="(label, value) in COST_MEASURES" :key="value" :value="value">{{ label }}</option>
          </select>
        </template>
      </FigureCard>
    </template>
  </div>
</template>

<style scoped>
.charts {
  display: grid;
  grid-auto-rows: max(268px, 33.5vh);
  grid-template-columns: repeat(auto-fit, minmax(max(340px, 40%), 1fr));
  gap: var(--space-3);
}
</style>
