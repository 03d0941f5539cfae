<script setup lang="ts">
import { computed } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import {
  describeTarget,
  TARGET_COLUMNS,
  TARGET_RULE,
  targetRows,
} from '../../src-worker/analysis/at-target.js';
import type { Look } from '../../src-worker/figures/look.js';
import SchemeName from '../charts/SchemeName.vue';
import UiCard from '../design/UiCard.vue';
import { useWorkspace } from '../state/workspace.js';

const { errorMeasure } = useWorkspace().measures;

const props = defineProps<{ records: RunRecord[]; looks: Look[] }>();
const rows = computed(() => targetRows(props.records, errorMeasure.value));
// Half a window has no room for the last column, so it goes under the scheme's name.
const COSTS = TARGET_COLUMNS.slice(0, -1);
const [SETTING_TITLE, settingOf] = TARGET_COLUMNS[COSTS.length];
</script>

<template>
  <UiCard v-if="rows.length > 0" :title="`Cost at ${describeTarget(rows[0])}`">
    <table class="table" aria-label="Cost at the target error">
      <thead>
        <tr>
          <th scope="col">Scheme</th>
          <th v-for="[title] in COSTS" :key="title" scope="col" class="number">{{ title }}</th>
        </tr>
      </thead>
      <tbody v-for="row in rows" :key="row.choice">
        <tr>
          <th scope="row" class="wrap">
            <SchemeName :scheme="row.spec.scheme" :label="row.label" :look="looks[row.choice]" />
          </th>
          <td v-for="[title, cell] in COSTS" :key="title" class="number">{{ cell(row) }}</td>
        </tr>
        <tr class="setting">
          <td :colspan="COSTS.length + 1" :title="SETTING_TITLE">{{ settingOf(row) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="caption">{{ TARGET_RULE }}</p>
  </UiCard>
</template>

<style scoped>
.table tbody th {
  font-weight: 500;
}

.table tbody:hover {
  background: var(--sunken);
}

.table .setting {
  border-top: none;
}

/* In line with the name, past its swatch. */
.table .setting td {
  height: auto;
  padding-bottom: var(--space-1);
  padding-left: calc(var(--space-3) + 27px);
  color: var(--muted);
  font-size: var(--size-small);
}

.caption {
  margin-top: auto;
}
</style>
