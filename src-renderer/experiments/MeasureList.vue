<script setup lang="ts">
import { computed } from 'vue';
import { InputError } from '../../src-worker/base/input-error.js';
import {
  MEASURE_KINDS,
  aboutMeasure,
  parseMeasure,
  splitMeasure,
} from '../../src-worker/language/measure.js';
import type { Model } from '../../src-worker/language/syntax.js';
import CheckedField from './CheckedField.vue';

/** Their texts, by name. */
const measures = defineModel<Record<string, string>>();
const props = defineProps<{ model?: Model }>();

const entries = computed(() => Object.entries(measures.value ?? {}));
const store = (next: [string, string][]): void =>
  void (measures.value = next.length > 0 ? Object.fromEntries(next) : undefined);

function edit(index: number, written: string): void {
  const [name, text] = splitMeasure(written);
  const { model } = props;
  if (model) aboutMeasure(name, () => parseMeasure(text, model));
  if (entries.value.some(([other], at) => other === name && at !== index))
    throw new InputError(`Another measure is called "${name}".`);
  store(entries.value.with(index, [name, text]));
}

function add({ target }: Event): void {
  const menu = target as HTMLSelectElement;
  const [kind, variable = 't'] = [
    menu.value,
    props.model?.variables.find(({ name }) => props.model?.equations.get(name)?.[0].subscripts.length === 0)
      ?.name,
  ];
  const text = `${kind}(${variable}${kind === 'count' || kind === 'first' ? ' > 0' : ''})`;
  let name = text;
  for (let number = 2; entries.value.some(([other]) => other === name); number++) name = `${kind}${number}`;
  store([...entries.value, [name, text]]);
  menu.value = '';
}
</script>

<template>
  <div v-for="([name, text], index) in entries" :key="index" class="removable">
    <CheckedField
      is-wide
      :label="`Measure ${index + 1}`"
      :value="name === text ? text : `${name} = ${text}`"
      placeholder="peak = max(v) from 500"
      :meaning="index === entries.length - 1 ? 'Such as peak = max(v) from 500.' : undefined"
      :accept="(written) => edit(index, written)"
    />
    <button
      class="button small quiet icon"
      :aria-label="`Remove the measure ${name}`"
      @click="store(entries.toSpliced(index, 1))"
    >
      ×
    </button>
  </div>
  <select class="field small" aria-label="Add a measure" @change="add">
    <option value="" hidden>Take a number from each run…</option>
    <option v-for="kind in MEASURE_KINDS" :key="kind">{{ kind }}</option>
  </select>
</template>
