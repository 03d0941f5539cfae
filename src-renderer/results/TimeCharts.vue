<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { StudyFigure } from '../../src-main/studies/types.js';
import { timeAxis, type Comparison } from '../../src-worker/figures/comparison.js';
import { costFigure, errorFigure } from '../../src-worker/figures/time-figures.js';
import type { AxisRange } from '../../src-worker/figures/figure.js';
import { familiesOf } from '../../src-worker/figures/heat-map.js';
import { hasLevels } from '../../src-worker/figures/levels.js';
import { inPlottingOrder } from '../../src-worker/figures/phase-plane.js';
import { observedNames } from '../../src-worker/figures/observations.js';
import type { Problem } from '../../src-worker/base/types.js';
import FigureCard from '../charts/FigureCard.vue';
import { useWorkspace } from '../state/workspace.js';
import ResidualCard from './ResidualCard.vue';
import HeatMapCard from './HeatMapCard.vue';
import LevelsCard from './LevelsCard.vue';
import PhasePlaneCard from './PhasePlaneCard.vue';
import TrajectoryCard from './TrajectoryCard.vue';

const { costMeasure, errorMeasure } = useWorkspace().measures;

const USUAL_ORDER = [
  'trajectory',
  'residuals',
  'work-precision',
  'levels',
  'heat-map',
  'error',
  'phase-plane',
  'cost',
];
const TARGET_ORDER = ['target', 'work-precision'];

const props = defineProps<{
  comparison: Comparison;
  problem?: Problem;
  /** A study's own figures, which come first. */
  featured: StudyFigure[];
  hasTarget: boolean;
  noRun: string;
  noError: string;
}>();

const kinds = computed(
  () =>
    new Set([
      ...props.featured.map(({ kind }) => kind),
      ...(props.hasTarget ? TARGET_ORDER : []),
      ...USUAL_ORDER,
    ]),
);
const multigridRuns = computed(() => props.comparison.runs.filter(hasLevels));

const observed = computed(() => observedNames(props.comparison));
const columns = computed(() => {
  const results = [props.comparison.reference, ...props.comparison.runs.map((run) => run.result)];
  const all = results.find((result) => result?.series.columns.length)?.series.columns ?? [];
  return inPlottingOrder(all);
});
const families = computed(() => familiesOf(columns.value));

const zoom = shallowRef<AxisRange>();
watch(
  () => String(timeAxis(props.comparison).range),
  () => (zoom.value = undefined),
);

const errors = computed(() => errorFigure(props.comparison, errorMeasure.value));
const costs = computed(() => costFigure(props.comparison, costMeasure.value));
</script>

<template>
  <div class="charts">
    <template v-for="kind in kinds" :key="kind">
      <TrajectoryCard
        v-if="kind === 'trajectory'"
        v-model:zoom="zoom"
        :comparison="comparison"
        :columns="columns"
        :usual="featured.find((figure) => figure.kind === 'trajectory')?.variable ?? observed.at(0)"
        :placeholder="noRun"
      />
      <ResidualCard
        v-else-if="kind === 'residuals' && observed.length > 0"
        v-model:zoom="zoom"
        :comparison="comparison"
        :placeholder="noRun"
      />
      <slot v-else-if="kind === 'work-precision'" name="work-precision" />
      <slot v-else-if="kind === 'target'" name="target" />
      <LevelsCard
        v-else-if="kind === 'levels' && multigridRuns.length > 0"
        v-model:zoom="zoom"
        :runs="multigridRuns"
      />
      <HeatMapCard
        v-else-if="kind === 'heat-map' && families.length > 0"
        v-model:zoom="zoom"
        class="wide"
        :comparison="comparison"
        :families="families"
        :placeholder="noRun"
      />
      <PhasePlaneCard
        v-else-if="kind === 'phase-plane' && columns.length !== 1"
        :comparison="comparison"
        :problem="problem"
        :columns="columns"
        :usual="featured.find((figure) => figure.kind === 'phase-plane')"
        :placeholder="noRun"
      />
      <FigureCard v-else-if="kind === 'error'" v-model:zoom="zoom" :figure="errors" :placeholder="noError" />
      <FigureCard v-else-if="kind === 'cost'" v-model:zoom="zoom" :figure="costs" :placeholder="noRun" />
    </template>
    <slot />
  </div>
  <p class="hint tip">Drag across a chart over time to zoom, and double-click to go back.</p>
</template>

<style scoped>
.charts {
  display: flex;
  flex-wrap: wrap;
  gap: var(--space-3);
}

.charts > :deep(*) {
  flex: 1 1 max(340px, 40%);
  min-height: clamp(280px, 32vh, 380px);
}

.charts > .wide {
  flex-basis: 100%;
}

.tip {
  text-align: center;
}
</style>
