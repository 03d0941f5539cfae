<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import { readNumbers, splitList } from '../../src-worker/analysis/sweep.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { suggest } from '../../src-worker/language/model-error.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { readFastChoice } from '../../src-worker/system/network/choice.js';
import UiCheckbox from '../design/UiCheckbox.vue';
import CheckedField from './CheckedField.vue';

const props = defineProps<{ experiment: ProjectExperiment; model?: Model }>();
const emit = defineEmits<{ edit: [change: Partial<ProjectExperiment>] }>();

const variables = computed(() => props.model?.variables ?? []);
const modelsFast = computed(() => {
  const named = variables.value.flatMap(({ name, fast }) => (fast ? name : []));
  return [...new Set([...named, ...(props.model?.declaredFast ?? [])])].join(', ');
});

function setFast(text: string): void {
  const fast =
    text.trim() === ''
      ? undefined
      : splitList(
          text
            .normalize('NFKC')
            .replace(/,\s*$/, '')
            .replace(/(?<=[\p{L}\d\]])\s+(?=\p{L})/gu, ','),
        );
  if (props.model) readFastChoice(props.model, fast);
  emit('edit', { fast });
}

function setStore(known: string[], text: string): void {
  // The comma in y[1,2] separates nothing.
  const names = text.normalize('NFKC').match(/(?:[^\s,[]|\[[^\]]*\]?)+/g) ?? undefined;
  const unknown = names?.map((member) => member.split('[')[0]).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`The model has no variable "${unknown}".${suggest(unknown, known)}`);
  emit('edit', { store: names });
}

// A range stays as it was typed, while it stands for the experiment's times.
const typed = shallowRef({ text: '', list: '' });
const timesText = computed(() => {
  const list = props.experiment.times?.join(', ') ?? '';
  return list === typed.value.list ? typed.value.text : list;
});

function setTimes(text: string): void {
  const times = text.trim() === '' ? undefined : readNumbers(text.replace(/,\s*$/, ''));
  typed.value = { text, list: times?.join(', ') ?? '' };
  emit('edit', { times, ...(times && { samples: undefined }) });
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
    meaning="Variables or reactions, in place of the model’s choice."
    :value="experiment.fast?.join(', ') ?? ''"
    :placeholder="modelsFast || 'none'"
    :accept="setFast"
  />
  <CheckedField
    label="Store"
    meaning="Keeps the curves of these only: x, y[1,2]."
    :value="experiment.store?.join(', ') ?? ''"
    placeholder="all"
    :accept="(text) => setStore([...(model?.equations.keys() ?? [])], text)"
  />
  <CheckedField
    label="Samples"
    meaning="Points to plot. They never change the answer."
    :value="String(experiment.samples ?? '')"
    placeholder="auto"
    :accept="(text) => setCount('samples', 2, text)"
  />
  <CheckedField
    label="Output times"
    meaning="In place of samples: 0, 0.5, 2 or 0..24:13."
    :value="timesText"
    placeholder="evenly spaced"
    :accept="setTimes"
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
