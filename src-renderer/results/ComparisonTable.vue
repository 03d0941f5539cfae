<script setup lang="ts">
import { computed } from 'vue';
import { NO_VALUE } from '../../src-worker/analysis/format.js';
import type { RunResult } from '../../src-worker/run/types.js';
import SchemeName from '../charts/SchemeName.vue';
import type { JobState } from '../experiments/use-job.js';
import { COLUMNS } from './columns.js';

const props = defineProps<{ job: JobState }>();

function stateOf(result: RunResult | undefined): { text: string; tone?: 'warning' | 'danger' } {
  if (!result) return { text: props.job.isRunning ? 'Pending…' : 'Not run' };
  if (result.status === 'failed') return { text: 'Failed', tone: 'danger' };
  if (result.status === 'cancelled') return { text: 'Cancelled' };
  const count = result.warnings.length;
  return count === 0
    ? { text: 'Done' }
    : { text: `${count} warning${count > 1 ? 's' : ''}`, tone: 'warning' };
}

const rows = computed(() =>
  props.job.plan.map(({ index, spec }) => {
    const record = props.job.records.get(index);
    // The cost of part of a run would read as a cheap run.
    const cells = COLUMNS.map(({ text }) => (record?.result.status === 'ok' ? text(record) : NO_VALUE));
    return { index, scheme: spec.scheme, cells, state: stateOf(record?.result) };
  }),
);
</script>

<template>
  <table class="table" aria-label="Comparison of schemes" :aria-busy="job.isRunning">
    <thead>
      <tr>
        <th scope="col">Scheme</th>
        <th v-for="{ title, meaning } in COLUMNS" :key="title" scope="col" class="number" :title="meaning">
          {{ title }}
        </th>
        <th scope="col" class="number">Status</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ index, scheme, cells, state } in rows" :key="index">
        <th scope="row"><SchemeName :scheme="scheme" /></th>
        <td v-for="(cell, column) in cells" :key="column" class="number">{{ cell }}</td>
        <td class="number hint" :class="state.tone">{{ state.text }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  table-layout: fixed;
  min-width: 680px;
}

.warning {
  color: var(--warning);
}

.danger {
  color: var(--danger);
}
</style>
