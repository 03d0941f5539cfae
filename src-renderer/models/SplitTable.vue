<script setup lang="ts">
import { formatError } from '../../src-worker/analysis/error-measure.js';
import { formatNumber, listNames } from '../../src-worker/base/format.js';
import type { Split } from '../../src-worker/reduce/types.js';

/** `isFirstNamed` says that the model has the first already. */
defineProps<{ splits: Split[]; isFirstNamed: boolean; isPending: boolean }>();
defineEmits<{ accept: [fast: string[]] }>();

const errorText = (value: number): string => formatError({ value, uncertainty: 0, belowReference: false });
</script>

<template>
  <table class="table" aria-label="Good splits">
    <thead>
      <tr>
        <th class="words">Fast</th>
        <th class="number">Eliminates</th>
        <th class="number">Separation</th>
        <th class="number" title="The max error, as measured by a run">Order 0</th>
        <th class="number" title="The max error, as measured by a run">Order 1</th>
        <td />
      </tr>
    </thead>
    <tbody>
      <tr v-for="(split, index) in splits" :key="index">
        <td class="words" :title="split.description">{{ listNames(split.fast, 12) }}</td>
        <td class="number">{{ split.eliminated }}</td>
        <td class="number">{{ formatNumber(split.separation, 2) }}</td>
        <td v-for="order in [0, 1]" :key="order" class="number">{{ errorText(split.maxErrors[order]) }}</td>
        <td class="number">
          <span v-if="index === 0 && isFirstNamed" class="hint">In use</span>
          <button
            v-else
            class="button small"
            :class="{ primary: index === 0 }"
            :aria-label="`Make ${split.fast.join(', ')} fast`"
            :disabled="isPending"
            @click="$emit('accept', split.fast)"
          >
            Make fast
          </button>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.table .words {
  width: 100%;
  padding-block: var(--space-2);
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
