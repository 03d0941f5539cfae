<script setup lang="ts">
import { computed } from 'vue';
import { evaluateConstant } from '../../src-worker/system/parameters.js';
import CheckedField from './CheckedField.vue';
import { fieldText } from './setting-fields.js';

/** The initial values that replace the model's own. */
const overrides = defineModel<Record<string, number>>();
const props = defineProps<{
  variables: string[];
  parameters: ReadonlyMap<string, number>;
  swept: string[];
}>();

const given = computed(() => new Map(Object.entries(overrides.value ?? {})));

function edit(name: string, text: string): void {
  const next = new Map(given.value);
  if (text === '') next.delete(name);
  else next.set(name, evaluateConstant(text, props.parameters));
  overrides.value = next.size > 0 ? Object.fromEntries(next) : undefined;
}
</script>

<template>
  <p class="hint">An empty field takes the model’s value. That of a family goes to all its members.</p>
  <CheckedField
    v-for="name in new Set([...variables, ...given.keys()])"
    :key="name"
    :label="`${name}(0)`"
    :value="fieldText(given.get(name))"
    :placeholder="swept.includes(`${name}(0)`) ? 'swept' : 'as in the model'"
    :accept="(text) => edit(name, text)"
  />
</template>
