<script setup lang="ts">
import { computed } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import {
  errorOfMeasure,
  formatMeasure,
  formatMeasureError,
  measureOf,
} from '../../src-worker/analysis/scan.js';
import type { Look } from '../../src-worker/figures/look.js';
import SchemeName from '../charts/SchemeName.vue';
import UiCard from '../design/UiCard.vue';

/** `records` are of one problem, and `texts` has the user's own measures by name. */
const props = defineProps<{
  records: RunRecord[];
  names: string[];
  texts?: Record<string, string>;
  looks: Look[];
}>();

const measured = computed(() => props.records.find(({ error }) => error?.measures));
</script>

<template>
  <UiCard v-if="records.length > 0" title="Measures" class="card">
    <div class="rows">
      <table class="table" aria-label="Measures">
        <thead>
          <tr>
            <th scope="col">Scheme</th>
            <template v-for="name in names" :key="name">
              <th
                scope="col"
                class="number"
                :title="texts?.[name] ?? 'The root mean square of the residuals'"
              >
                {{ name }}
              </th>
              <th v-if="measured" scope="col" class="number" :aria-label="`Error of ${name}`">Error</th>
            </template>
          </tr>
        </thead>
        <tbody>
          <tr v-for="run in records" :key="run.index">
            <th scope="row">
              <SchemeName :scheme="run.spec.scheme" :label="run.label" :look="looks[run.choice]" />
            </th>
            <template v-for="name in names" :key="name">
              <td class="number">{{ formatMeasure(measureOf(run, name)) }}</td>
              <td v-if="measured" class="number hint">{{ formatMeasureError(errorOfMeasure(run, name)) }}</td>
            </template>
          </tr>
          <tr v-if="measured">
            <th scope="row">Reference</th>
            <template v-for="name in names" :key="name">
              <td class="number">{{ formatMeasure(errorOfMeasure(measured, name)?.reference ?? NaN) }}</td>
              <td />
            </template>
          </tr>
        </tbody>
      </table>
    </div>
  </UiCard>
</template>

<style scoped>
.card {
  flex: none;
}

.rows {
  overflow-x: auto;
}
</style>
