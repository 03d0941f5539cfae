<script setup lang="ts">
import { computed } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { NO_VALUE } from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import { setUpDifferences } from '../../src-worker/analysis/set-up-differences.js';
import type { Look } from '../../src-worker/figures/look.js';
import SchemeName from '../charts/SchemeName.vue';
import UiCard from '../design/UiCard.vue';
import { MEASURES } from '../results/columns.js';

const props = defineProps<{ runs: (RunRecord & { look: Look })[] }>();

const groups = computed(() => {
  const outcomes = MEASURES.filter(({ title }) => title !== 'Δt').map(({ title, value, text }) => ({
    group: 'Result',
    name: title,
    values: props.runs.map((run) => (run.result.status === 'ok' ? text(value(run), run) : NO_VALUE)),
  }));
  return groupBy([...outcomes, ...setUpDifferences(props.runs)], ({ group }) => group);
});
</script>

<template>
  <UiCard title="What differs">
    <div class="rows" tabindex="0" role="group" aria-label="Results and set-ups">
      <table class="table" aria-label="Differences between the runs">
        <thead>
          <tr>
            <td />
            <th v-for="{ label, look, result } in runs" :key="label" scope="col">
              <SchemeName :scheme="result.scheme" :label="label" :look="look" />
            </th>
          </tr>
        </thead>
        <tbody v-for="rows in groups" :key="rows[0].group">
          <tr class="group">
            <th scope="rowgroup" :colspan="runs.length + 1" class="hint">{{ rows[0].group }}</th>
          </tr>
          <tr v-for="{ group, name, values } in rows" :key="name">
            <th scope="row">{{ name }}</th>
            <td v-for="(value, index) in values" :key="index" :class="{ 'wrap code': group === 'Model' }">
              {{ value }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p class="caption">Settings, parameters and equations that are not listed are the same in every run.</p>
  </UiCard>
</template>

<style scoped>
.rows {
  overflow-x: auto;
  outline-offset: -2px;
}

/* Cells wrap, so that every run stays in view in a small window. */
.table tbody :is(td, th) {
  white-space: normal;
}

.table tr > :not(:first-child) {
  padding-left: 0;
}

.group {
  background: var(--sunken);
}

.table thead th > * {
  flex-wrap: wrap;
  row-gap: 0;
}

.table thead th {
  color: var(--text);
  white-space: normal;
}

.code {
  overflow-wrap: anywhere;
  font: var(--size-small) var(--font-code);
}
</style>
