<script setup lang="ts">
import { computed } from 'vue';
import { formatDiagnostic } from '../../src-worker/base/format.js';
import type { Problem } from '../../src-worker/base/types.js';
import FigureCard from '../charts/FigureCard.vue';
import UiCard from '../design/UiCard.vue';
import UiNotice from '../design/UiNotice.vue';
import { assumptionFigures, timeScaleFigure } from './assumption-figures.js';
import ErrorMapCard from './ErrorMapCard.vue';
import SplitTable from './SplitTable.vue';
import { useModelCheck } from './use-model-check.js';

const TONES = { good: 'good', doubtful: 'warning', bad: 'danger' } as const;

const props = defineProps<{ problem: Problem }>();
const emit = defineEmits<{ accept: [fast: string[]] }>();
const state = useModelCheck(() => props.problem);
const check = computed(() => state.value.check);
const figures = computed(() => (check.value ? assumptionFigures(check.value) : []));
/** The problem with its own fast variables, or else with those that are proposed. */
const reducible = computed(() => {
  if (check.value?.assumptions) return props.problem;
  return check.value?.proposal && { ...props.problem, fast: check.value.proposal.fast };
});
</script>

<template>
  <UiCard title="Can it be reduced?" :aria-busy="state.isPending">
    <template #actions>
      <span v-if="state.isPending" class="hint">Following the trajectory…</span>
    </template>
    <div class="findings">
      <UiNotice v-if="state.refusal" tone="danger">{{ state.refusal.split('\n')[0] }}</UiNotice>
      <UiNotice v-if="check?.failure" tone="danger">{{ formatDiagnostic(check.failure) }}</UiNotice>
      <UiNotice v-for="(finding, index) in check?.findings" :key="index" :tone="TONES[finding.verdict]">
        <b>{{ finding.topic }}</b> {{ finding.text }}
      </UiNotice>
    </div>
    <SplitTable
      v-if="check?.splits.length"
      :splits="check.splits"
      :is-first-named="!check.proposal"
      :is-pending="state.isPending"
      @accept="emit('accept', $event)"
    />
  </UiCard>
  <slot />
  <ErrorMapCard v-if="reducible" :problem="reducible" />
  <div class="figures">
    <FigureCard
      v-if="check"
      :figure="timeScaleFigure(check)"
      :without-legend="check.modeReactions.length === 0"
      :legend-length="check.modeReactions.length"
      caption="From the Jacobian along the trajectory. A reduction needs a gap between these curves."
      placeholder="Nothing in the model relaxes or oscillates."
    />
    <FigureCard
      v-for="{ figure, meaning } in figures"
      :key="figure.title"
      :figure="figure"
      :caption="meaning"
      placeholder="It is not defined along this trajectory."
    />
  </div>
</template>

<style scoped>
.findings {
  display: grid;
  gap: var(--space-2);
  padding: var(--space-2) var(--space-3) var(--space-3);
}

.figures {
  display: grid;
  flex-grow: 1;
  grid-auto-rows: minmax(280px, 1fr);
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-3);
}
</style>
