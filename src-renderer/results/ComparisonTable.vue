<script setup lang="ts">
import { computed, ref } from 'vue';
import type { PlannedRun } from '../../src-main/runs/types.js';
import { formatCount, NO_VALUE } from '../../src-worker/analysis/format.js';
import { formatSwept, valueAt, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import type { RunResult } from '../../src-worker/run/types.js';
import SchemeName from '../charts/SchemeName.vue';
import { recordOf } from '../runs/results.js';
import { COLUMNS } from './columns.js';

const PAGE_ROWS = 60;

const props = defineProps<{ runs: PlannedRun[]; axes: SweepAxis[]; isRunning: boolean }>();

function stateOf(result: RunResult | undefined): { text: string; tone?: string } {
  if (!result || result.status === 'cancelled')
    return { text: props.isRunning ? 'Pending…' : result ? 'Cancelled' : 'Not run' };
  if (result.status === 'failed') return { text: 'Failed', tone: 'tone-danger' };
  const count = result.warnings.length;
  return count === 0
    ? { text: 'Done' }
    : { text: `${count} warning${count > 1 ? 's' : ''}`, tone: 'tone-warning' };
}

const wantedPage = ref(0);
const lastPage = computed(() => Math.ceil(props.runs.length / PAGE_ROWS) - 1);
const page = computed(() => Math.min(wantedPage.value, lastPage.value));
const first = computed(() => page.value * PAGE_ROWS);
const columns = computed(() => {
  const isStepSwept = props.axes.some(({ setting }) => setting === 'dt');
  return COLUMNS.filter(({ title }) => !(isStepSwept && title === 'Δt'));
});

const rows = computed(() =>
  props.runs.slice(first.value, first.value + PAGE_ROWS).map((run) => {
    const record = recordOf(run);
    const swept = props.axes.map(({ name }) => formatSwept(valueAt(run.point, name) ?? NO_VALUE));
    // The cost of part of a run would read as a cheap run.
    const cells = columns.value.map(({ text }) => (record?.result.status === 'ok' ? text(record) : NO_VALUE));
    return { run, cells: [...swept, ...cells], state: stateOf(record?.result) };
  }),
);
</script>

<template>
  <div
    :key="page"
    class="rows"
    :class="{ capped: runs.length > 8 }"
    tabindex="0"
    role="region"
    aria-label="Runs"
  >
    <table class="table" aria-label="Comparison of schemes" :aria-busy="isRunning">
      <thead>
        <tr>
          <th scope="col">Scheme</th>
          <th v-for="{ name } in axes" :key="name" scope="col" class="number">{{ name }}</th>
          <th v-for="{ title, meaning } in columns" :key="title" scope="col" class="number" :title="meaning">
            {{ title }}
          </th>
          <th scope="col" class="number">Status</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ run, cells, state } in rows" :key="run.index">
          <th scope="row"><SchemeName :scheme="run.spec.scheme" :label="run.label" /></th>
          <td v-for="(cell, column) in cells" :key="column" class="number">{{ cell }}</td>
          <td class="number">
            <span :class="state.tone ?? 'hint'">{{ state.text }}</span>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <div v-if="lastPage > 0" class="row pager">
    <span class="hint"
      >{{ formatCount(first + 1) }}–{{ formatCount(first + rows.length) }} of
      {{ formatCount(runs.length) }}</span
    >
    <button class="button small" :disabled="page === 0" @click="wantedPage = page - 1">Previous</button>
    <button class="button small" :disabled="page === lastPage" @click="wantedPage = page + 1">Next</button>
  </div>
</template>

<style scoped>
.rows {
  overflow: auto;
  outline-offset: -2px;
}

/* Half a row shows that there are more. */
.capped {
  max-height: calc(7.5 * var(--control-height));
}

td span {
  font-size: var(--size-small);
}

.pager {
  justify-content: end;
  padding: var(--space-1) var(--space-3);
  border-top: var(--border);
}
</style>
