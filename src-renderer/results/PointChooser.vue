<script setup lang="ts">
import { axisLabel } from '../../src-worker/analysis/setting-names.js';
import { formatSwept, type SweepAxis, type SweepPoint } from '../../src-worker/analysis/sweep.js';

const point = defineModel<SweepPoint>({ required: true });
defineProps<{ axes: SweepAxis[] }>();

function choose({ name, values }: SweepAxis, { target }: Event): void {
  point.value = { ...point.value, [name]: values[(target as HTMLSelectElement).selectedIndex] };
}
</script>

<template>
  <div class="row" role="group" aria-label="Point of the sweep">
    <slot />
    <label v-for="axis in axes" :key="axis.name" class="row hint">
      {{ axisLabel(axis) }}
      <select class="field small" :value="point[axis.name]" @change="choose(axis, $event)">
        <option v-for="value in axis.values" :key="value" :value="value">{{ formatSwept(value) }}</option>
      </select>
    </label>
  </div>
</template>

<style scoped>
div {
  flex-wrap: wrap;
  gap: var(--space-2) var(--space-4);
}

select {
  color: var(--text);
}
</style>
