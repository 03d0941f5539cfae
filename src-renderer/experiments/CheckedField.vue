<script setup lang="ts">
import { shallowRef, watch } from 'vue';
import UiField from '../design/UiField.vue';
import { attempt } from '../platform/attempt.js';

const props = defineProps<{
  label: string;
  value: string;
  placeholder: string;
  meaning?: string;
  isWide?: boolean;
  /** Takes the text into the experiment, or throws an `InputError`. */
  accept: (text: string) => void;
}>();

// Text that is refused stays in view, with the value that holds in its place.
const refused = shallowRef<{ text: string; problem: string }>();
watch(
  () => props.value,
  () => (refused.value = undefined),
);

function edit(text: string): void {
  const { problem } = attempt(() => props.accept(text));
  refused.value = problem ? { text, problem } : undefined;
}
</script>

<template>
  <UiField
    :is-wide="isWide"
    :label="label"
    :value="refused?.text ?? value"
    :placeholder="placeholder"
    :meaning="meaning"
    :problem="refused && `${refused.problem} Until it is mended, runs use: ${value || placeholder}.`"
    @edit="edit"
  />
</template>
