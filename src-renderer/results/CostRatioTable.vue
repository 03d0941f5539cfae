<script setup lang="ts">
import { computed } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { costRatios, formatRatio } from '../../src-worker/analysis/cost-ratios.js';
import SchemeName from '../charts/SchemeName.vue';
import UiCard from '../design/UiCard.vue';

const props = defineProps<{ records: RunRecord[] }>();
const ratios = computed(() => costRatios(props.records));
</script>

<template>
  <UiCard v-if="ratios.length > 0" title="Cost of the coarse grids">
    <table class="table" aria-label="Cost ratios">
      <thead>
        <tr>
          <th scope="col">Scheme</th>
          <th scope="col">As a multiple of</th>
          <th scope="col" class="number">Time</th>
          <th scope="col" class="number">Micro-solves</th>
          <th scope="col" class="number" title="Section 4.4 of the paper">Paper’s formula</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="ratio in ratios" :key="ratio.choice">
          <th scope="row"><SchemeName :scheme="ratio.scheme" :label="ratio.label" /></th>
          <td>{{ ratio.baseLabel }}</td>
          <td class="number">{{ formatRatio(ratio.seconds) }}</td>
          <td class="number">{{ formatRatio(ratio.microSolves) }}</td>
          <td class="number">{{ formatRatio(ratio.predicted) }}</td>
        </tr>
      </tbody>
    </table>
  </UiCard>
</template>
