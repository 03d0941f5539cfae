<script setup lang="ts">
import { computed, ref } from 'vue';
import { formatDiagnostic } from '../../src-worker/base/format.js';
import type { Column } from '../../src-worker/base/types.js';
import FigureCard from '../charts/FigureCard.vue';
import UiNotice from '../design/UiNotice.vue';
import { leadingVariables, NO_FIGURE, phaseFigure, timeFigure } from './preview-figures.js';
import type { Preview } from './use-preview.js';

const MAX_CHOICES = 500;

const props = defineProps<{ preview: Preview; isPending: boolean }>();

const columns = computed(() => props.preview.result?.series.columns ?? []);
const names = computed(() => columns.value.slice(0, MAX_CHOICES).map(({ name }) => name));
const chosen = ref({ up: '', across: '' });
const column = (wanted: string): Column | undefined => columns.value.find(({ name }) => name === wanted);
const up = computed(() => column(chosen.value.up));
const across = computed(() => up.value && column(chosen.value.across));

const leading = computed(() => leadingVariables(columns.value));
const hasMore = computed(
  () => columns.value.filter(({ role }) => role !== 'quantity').length > leading.value.length,
);

const figure = computed(() => {
  const { result } = props.preview;
  if (!result) return NO_FIGURE;
  if (up.value && across.value) return phaseFigure(result, across.value, up.value);
  return timeFigure(result, up.value ? [up.value] : leading.value);
});

const troubles = computed(() => {
  const { failure, warnings = [] } = props.preview.result ?? {};
  return [failure ?? [], warnings].flat().map(formatDiagnostic);
});

function choose(axis: 'up' | 'across', { target }: Event): void {
  chosen.value[axis] = (target as HTMLSelectElement).value;
  if (axis === 'across' && !up.value)
    chosen.value.up = names.value.find((name) => name !== chosen.value.across) ?? '';
}
</script>

<template>
  <div class="live" :aria-busy="isPending">
    <FigureCard class="figure" :figure="figure" :placeholder="preview.refusal?.split('\n')[0] ?? 'Solving…'">
      <template #actions>
        <div class="row choices">
          <span v-if="isPending && preview.result" class="hint pending">Solving…</span>
          <select
            class="field small"
            aria-label="Variable to plot"
            :value="up?.name ?? ''"
            @change="choose('up', $event)"
          >
            <option value="">{{ hasMore ? 'First variables' : 'All variables' }}</option>
            <option v-for="name in names" :key="name">{{ name }}</option>
          </select>
          <span class="hint">against</span>
          <select
            class="field small"
            aria-label="Plot against"
            :value="across?.name ?? ''"
            @change="choose('across', $event)"
          >
            <option value="">t</option>
            <option v-for="name in names" :key="name">{{ name }}</option>
          </select>
        </div>
      </template>
    </FigureCard>
    <UiNotice v-for="text in troubles" :key="text" class="boxed" tone="warning">{{ text }}</UiNotice>
  </div>
</template>

<style scoped>
.live {
  display: flex;
  flex-direction: column;
  gap: var(--space-2);
}

.figure {
  flex: 1;
}

.choices {
  margin-left: auto;
}

select {
  max-width: 20ch;
}

/* Only a solve that keeps the user waiting is announced. */
.pending {
  animation: appear 0.4s step-end;
}

@keyframes appear {
  from {
    visibility: hidden;
  }
}
</style>
