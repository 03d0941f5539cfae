<script setup lang="ts">
import { computed } from 'vue';
import { formatDiagnostic } from '../../src-worker/analysis/format.js';
import type { Problem } from '../../src-worker/run/types.js';
import FigureCard from '../charts/FigureCard.vue';
import UiCard from '../design/UiCard.vue';
import UiNotice from '../design/UiNotice.vue';
import { assumptionFigures } from './assumption-figures.js';
import { useModelCheck } from './use-model-check.js';

const TONES = { good: 'good', doubtful: 'warning', bad: 'danger' } as const;

const props = defineProps<{ problem: Problem }>();
const state = useModelCheck(() => props.problem);
const check = computed(() => state.value.check);
const figures = computed(() => (check.value ? assumptionFigures(check.value) : []));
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
      <UiNotice v-if="check && !check.assumptions" tone="warning">
        The model names no fast variables. Write an equation as eps*y' = …, or add a line “fast y”.
      </UiNotice>
    </div>
  </UiCard>
  <div class="figures">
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
  grid-auto-rows: minmax(230px, 1fr);
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-3);
}
</style>
