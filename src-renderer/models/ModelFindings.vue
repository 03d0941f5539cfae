<script setup lang="ts">
import { computed } from 'vue';
import { formatDiagnostic } from '../../src-worker/base/format.js';
import type { Problem } from '../../src-worker/base/types.js';
import FigureCard from '../charts/FigureCard.vue';
import UiCard from '../design/UiCard.vue';
import UiNotice from '../design/UiNotice.vue';
import { assumptionFigures, timeScaleFigure } from './assumption-figures.js';
import { useModelCheck } from './use-model-check.js';

const TONES = { good: 'good', doubtful: 'warning', bad: 'danger' } as const;

const props = defineProps<{ problem: Problem }>();
const emit = defineEmits<{ accept: [fast: string[]] }>();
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
      <button
        v-if="check?.proposal"
        class="button primary accept"
        :disabled="state.isPending"
        @click="emit('accept', check.proposal.fast)"
      >
        <span class="truncate">Make {{ check.proposal.fast.join(', ') }} fast</span>
      </button>
    </div>
  </UiCard>
  <div class="figures">
    <FigureCard
      v-if="check"
      :figure="timeScaleFigure(check)"
      without-legend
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

.accept {
  justify-self: start;
  max-width: 100%;
}

.figures {
  display: grid;
  flex-grow: 1;
  grid-auto-rows: minmax(230px, 1fr);
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-3);
}
</style>
