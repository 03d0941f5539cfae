<script setup lang="ts">
import { ref, watch } from 'vue';

/** Undefined while the field is empty, and NaN while it holds no number, so that a slip never passes as empty. */
const value = defineModel<number>();
defineProps<{ label: string; placeholder: string }>();

function read(typed: string): number | undefined {
  if (typed.trim() === '') return undefined;
  return Number.isFinite(Number(typed)) ? Number(typed) : NaN;
}

const text = ref(String(value.value ?? ''));
watch(text, (typed) => (value.value = read(typed)), { flush: 'sync' });
watch(value, (next) => {
  if (!Object.is(next, read(text.value))) text.value = String(next ?? '');
});
</script>

<template>
  <label class="row spread">
    <span class="hint truncate">{{ label }}</span>
    <input
      v-model="text"
      class="field small"
      inputmode="decimal"
      :placeholder="placeholder"
      :aria-invalid="Number.isNaN(value)"
    />
  </label>
</template>

<style scoped>
input {
  flex: none;
  width: 64px;
  font-variant-numeric: tabular-nums;
  text-align: right;
}
</style>
