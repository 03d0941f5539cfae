<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../../src-worker/base/format.js';
import { evaluateConstant } from '../../src-worker/system/parameters.js';
import CheckedField from './CheckedField.vue';
import { fieldText } from './setting-fields.js';

/** The values that replace the model's own. */
const overrides = defineModel<Record<string, number>>();
const props = defineProps<{ values: ReadonlyMap<string, number>; swept: string[] }>();

const given = computed(() => new Map(Object.entries(overrides.value ?? {})));

function edit(name: string, text: string): void {
  const next = new Map(given.value);
  if (text === '') next.delete(name);
  else next.set(name, evaluateConstant(text));
  overrides.value = Object.fromEntries(next);
}

function placeholder(name: string): string {
  return props.swept.includes(name) ? 'swept' : formatNumber(props.values.get(name) ?? NaN);
}
</script>

<template>
  <p class="hint">
    {{ values.size > 0 ? 'An empty field takes the model’s value.' : 'The model has none.' }}
  </p>
  <!-- A value for a parameter that the model has lost stays in view, so that it can be cleared. -->
  <CheckedField
    v-for="name in new Set([...values.keys(), ...given.keys()])"
    :key="name"
    :label="name"
    :value="fieldText(given.get(name))"
    :placeholder="placeholder(name)"
    :accept="(text) => edit(name, text)"
  />
</template>
