<script setup lang="ts">
import { computed } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { costRatios, formatRatio } from '../../src-worker/analysis/cost-ratios.js';
import type { Look } from '../../src-worker/figures/look.js';
import SchemeName from '../charts/SchemeName.vue';
import UiCard from '../design/UiCard.vue';

const props = defineProps<{ records: RunRecord[]; looks: Look[] }>();
const ratios = computed(() => costRatios(props.records));
</script>

<template>
  <UiCard v-if="ratios.length > 0" title="Cost of the coarse grids">
    <table class="table" aria-label="Cost ratios">
      <thead>
        <tr>
          <th scope="col">Scheme</th>
          <th scope="col">Over</th>
          <th scope="col" class="number">Time</th>
          <th scope="col" class="number">Micro-solves</th>
          <th scope="col" class="number" title="Section 4.4 of the paper">Formula</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="ratio in ratios" :key="ratio.choice">
          <th scope="row">
            <SchemeName :scheme="ratio.scheme" :label="ratio.label" :look="looks[ratio.choice]" />
          </th>
          <td>{{ ratio.baseLabel }}</td>
          <td class="number">{{ formatRatio(ratio.seconds) }}</td>
          <td class="number">{{ formatRatio(ratio.microSolves) }}</td>
          <td class="number">{{ formatRatio(ratio.predicted) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="caption">
      Each multigrid scheme as a multiple of the scheme on its finest grid, measured and by the paper’s
      formula. The closer to 1, the less its higher order costs.
    </p>
  </UiCard>
</template>

<style scoped>
.caption {
  margin-top: auto;
}
</style>
