<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { formatCount } from '../../src-worker/base/format.js';
import type { SweepAxis } from '../../src-worker/analysis/sweep.js';
import type { Look } from '../../src-worker/figures/look.js';
import SchemeName from '../charts/SchemeName.vue';
import type { ShownRun } from '../state/results.js';
import { useWorkspace } from '../state/workspace.js';
import { columnsOf, rowsOf, sortedRows } from './table-rows.js';

const PAGE_ROWS = 40;

const props = defineProps<{
  runs: ShownRun[];
  /** The swept values that get a column. */
  axes: SweepAxis[];
  looks: Look[];
  /** The index of the scheme that ratios refer to. */
  baseline: number;
  isRunning: boolean;
}>();

const { measures } = useWorkspace();
const columns = computed(() => columnsOf(props.axes, props.isRunning, measures));
const order = shallowRef<{ title: string; direction: number }>();
const wantedPage = ref(0);

/** Rising, falling, and then as planned again. */
function sortBy(title: string): void {
  if (order.value?.title !== title) order.value = { title, direction: 1 };
  else order.value = order.value.direction > 0 ? { title, direction: -1 } : undefined;
  wantedPage.value = 0;
}

function sortOf(title: string): 'ascending' | 'descending' | undefined {
  if (order.value?.title !== title) return undefined;
  return order.value.direction > 0 ? 'ascending' : 'descending';
}

const lastPage = computed(() => Math.max(0, Math.ceil(props.runs.length / PAGE_ROWS) - 1));
const page = computed(() => Math.min(wantedPage.value, lastPage.value));
const first = computed(() => page.value * PAGE_ROWS);
const rows = computed(() => {
  const all = rowsOf(props.runs, props.baseline);
  const column = columns.value.find(({ title }) => title === order.value?.title);
  const sorted = column && order.value ? sortedRows(all, column, order.value.direction) : all;
  return sorted.slice(first.value, first.value + PAGE_ROWS);
});
</script>

<template>
  <div class="rows" role="region" aria-label="Runs">
    <table class="table" aria-label="Comparison of schemes" :aria-busy="isRunning">
      <thead>
        <tr>
          <th scope="col">Scheme</th>
          <th
            v-for="({ title, meaning }, index) in columns"
            :key="index"
            scope="col"
            class="number"
            :aria-sort="sortOf(title)"
          >
            <button :title="meaning" @click="sortBy(title)">{{ title }}</button>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.run.index" :class="{ stale: row.isStale }">
          <th scope="row">
            <SchemeName :scheme="row.run.spec.scheme" :label="row.run.label" :look="looks[row.run.choice]" />
          </th>
          <td v-for="(column, index) in columns" :key="index" class="number" :class="column.tone?.(row)">
            {{ column.text(row) }}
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
  overflow-x: auto;
}

.table .number:not(:last-child) {
  padding-inline: 6px;
}

/* Which run it is, and how it ended, stay in view while the numbers between them scroll. */
.table tr > :is(:first-child, :last-child) {
  position: sticky;
  inset-inline: 0;
  z-index: 1;
  background: var(--surface);
}

.table tbody tr:hover > * {
  background: var(--sunken);
}

th button {
  position: relative;
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
}

th button:hover,
th[aria-sort] {
  color: var(--accent);
}

th[aria-sort] button::before {
  position: absolute;
  right: 100%;
  content: '↑' / '';
}

th[aria-sort='descending'] button::before {
  content: '↓' / '';
}

.state {
  font-size: var(--size-small);
}

.stale {
  color: var(--muted);
  font-style: italic;
}

.stale :deep(svg) {
  opacity: 0.35;
}

.pager {
  justify-content: end;
  padding: var(--space-1) var(--space-3);
  border-top: var(--border);
}
</style>
