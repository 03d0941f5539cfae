<script setup lang="ts">
import { shallowReactive } from 'vue';
import { formatNumber } from '../../src-worker/analysis/format.js';
import { evaluateConstant } from '../../src-worker/model/parameters.js';
import UiField from '../design/UiField.vue';
import { attempt } from './attempt.js';

/** The values that replace the model's own. */
const overrides = defineModel<Record<string, number>>();
const props = defineProps<{ values: ReadonlyMap<string, number>; swept: string[] }>();

const problems = shallowReactive(new Map<string, string | undefined>());
const given = (): Map<string, number> => new Map(Object.entries(overrides.value ?? {}));

function edit(name: string, text: string): void {
  const { value, problem } = attempt(() => (text === '' ? undefined : evaluateConstant(text)));
  problems.set(name, problem);
  if (problem) return;
  const next = given();
  if (value === undefined) next.delete(name);
  else next.set(name, value);
  overrides.value = Object.fromEntries(next);
}

function placeholder(name: string): string {
  return props.swept.includes(name) ? 'swept' : formatNumber(props.values.get(name) ?? NaN);
}
</script>

<template>
  <!-- A value for a parameter that the model has lost stays in view, so that it can be cleared. -->
  <UiField
    v-for="name in new Set([...values.keys(), ...given().keys()])"
    :key="name"
    :label="name"
    :value="String(given().get(name) ?? '')"
    :placeholder="placeholder(name)"
    :problem="problems.get(name)"
    @edit="edit(name, $event)"
    @focusout="problems.delete(name)"
  />
</template>
