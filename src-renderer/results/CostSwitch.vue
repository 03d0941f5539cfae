<script setup lang="ts">
import { COST_MEASURES } from '../../src-worker/analysis/cost.js';
import { costMeasure } from './cost-measure.js';
</script>

<template>
  <div class="row hint" role="group" aria-label="Measure of cost">
    Cost as
    <span class="switch">
      <button
        v-for="(label, measure) in COST_MEASURES"
        :key="measure"
        class="button small"
        :aria-pressed="measure === costMeasure"
        @click="costMeasure = measure"
      >
        {{ label }}
      </button>
    </span>
  </div>
</template>

<style scoped>
.switch {
  display: flex;
  color: var(--text);
}

.button:not(:first-child) {
  margin-left: -1px;
  border-start-start-radius: 0;
  border-end-start-radius: 0;
}

.button:not(:last-child) {
  border-start-end-radius: 0;
  border-end-end-radius: 0;
}

.button[aria-pressed='true'] {
  position: relative;
}
</style>
