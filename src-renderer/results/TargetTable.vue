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
</script>

<template>
  <UiCard v-if="rows.length > 0" :title="`Cost at ${describeTarget(rows[0])}`">
    <table class="table" aria-label="Cost at the target error">
      <thead>
        <tr>
          <th scope="col">Scheme</th>
          <th v-for="[title] in TARGET_COLUMNS" :key="title" scope="col" class="number">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.choice">
          <th scope="row">
            <SchemeName :scheme="row.spec.scheme" :label="row.label" :look="looks[row.choice]" />
          </th>
          <td v-for="[title, cell] in TARGET_COLUMNS" :key="title" class="number">{{ cell(row) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="caption">{{ TARGET_RULE }}</p>
  </UiCard>
</template>

<style scoped>
td:last-child {
  white-space: normal;
}

.caption {
  margin-top: auto;
}
</style>
