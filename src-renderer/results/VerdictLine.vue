<script setup lang="ts">
import { computed } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { verdictCautions, verdictSentences } from '../../src-worker/analysis/verdict.js';
import { useWorkspace } from '../state/workspace.js';

const { costMeasure, errorMeasure } = useWorkspace().measures;

const props = defineProps<{
  records: RunRecord[];
  isRunning: boolean;
  /** Said after the verdict, where it does not rest on every run as now set up. */
  proviso?: string;
  isStale: boolean;
}>();

// Part of a comparison could give the opposite verdict, so none is given until the runs have ended.
const sentences = computed(() => {
  if (props.isRunning) return ['Computing…', 'Results appear as they finish.'];
  const found = verdictSentences(props.records, costMeasure.value, errorMeasure.value);
  return found.length > 0 ? found : ['No results yet.', 'Press Run to compute them.'];
});
const cautions = computed(() =>
  [props.proviso ?? [], verdictCautions(props.records, costMeasure.value, errorMeasure.value)]
    .flat()
    .join(' '),
);
</script>

<template>
  <section class="verdict" aria-label="Verdict" aria-live="polite">
    <p class="lead" :class="{ quiet: isStale || isRunning }">{{ sentences[0] }}</p>
    <p class="quiet">{{ sentences.slice(1).join(' ') }}</p>
    <p v-if="cautions && !isRunning && records.length > 0" class="tone-warning">{{ cautions }}</p>
  </section>
</template>

<style scoped>
.verdict {
  padding: var(--space-3) var(--space-3) 0;
  user-select: text;
}

.lead {
  font-size: var(--size-title);
  font-weight: 600;
  letter-spacing: -0.01em;
}

.lead.quiet {
  font-weight: 400;
}

.quiet {
  color: var(--muted);
}
</style>
