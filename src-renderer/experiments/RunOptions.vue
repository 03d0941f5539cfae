<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { suggest } from '../../src-worker/language/model-error.js';
import type { Model } from '../../src-worker/language/syntax.js';
import UiCheckbox from '../design/UiCheckbox.vue';
import CheckedField from './CheckedField.vue';

const props = defineProps<{ experiment: ProjectExperiment; model?: Model }>();
const emit = defineEmits<{ edit: [change: Partial<ProjectExperiment>] }>();

const variables = computed(() => props.model?.variables ?? []);
const modelsFast = computed(() => variables.value.flatMap(({ name, fast }) => (fast ? name : [])).join(', '));

function setNames(field: 'fast' | 'store', known: string[], text: string): void {
  // The comma in y[1,2] separates nothing.
  const names = text.normalize('NFKC').match(/(?:[^\s,[]|\[[^\]]*\]?)+/g) ?? undefined;
  const unknown = names?.map((member) => member.split('[')[0]).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`The model has no variable "${unknown}".${suggest(unknown, known)}`);
  emit('edit', { [field]: names });
}

function setCount(name: 'samples' | 'repeat', least: number, text: string): void {
  const count = text === '' ? undefined : Number(text);
  if (count !== undefined && !(Number.isSafeInteger(count) && count >= least)) {
    throw new InputError(`Give a whole number of at least ${least}.`);
  }
  emit('edit', { [name]: count });
}
</script>

<template>
  <CheckedField
    label="Fast variables"
    meaning="Replaces the model’s choice: y, z or y[1]."
    :value="experiment.fast?.join(', ') ?? ''"
    :placeholder="modelsFast || 'none'"
    :accept="
      (text) =>
        setNames(
          'fast',
          variables.map(({ name }) => name),
          text,
        )
    "
  />
  <CheckedField
    label="Store"
    meaning="Keeps the curves of these only: x, y[1,2]."
    :value="experiment.store?.join(', ') ?? ''"
    placeholder="all"
    :accept="(text) => setNames('store', [...(model?.equations.keys() ?? [])], text)"
  />
  <CheckedField
    label="Samples"
    meaning="Points to plot. They never change the answer."
    :value="String(experiment.samples ?? '')"
    placeholder="auto"
    :accept="(text) => setCount('samples', 2, text)"
  />
  <CheckedField
    label="Repeats"
    meaning="The best time of at least this many solves."
    :value="String(experiment.repeat ?? '')"
    placeholder="auto"
    :accept="(text) => setCount('repeat', 1, text)"
  />
  <UiCheckbox
    :checked="experiment.reference !== false"
    @toggle="emit('edit', { reference: $event ? undefined : false })"
  >
    Measure errors against a reference
  </UiCheckbox>
</template>
