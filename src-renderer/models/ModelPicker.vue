<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import type { Example } from '../../src-main/runs/types.js';

const STARTER = `# My model
param eps = 0.01

# A factor before the derivative marks y as fast.
x' = -y
eps*y' = x - y

x(0) = 1
y(0) = 0
time 0..5
`;

const text = defineModel<string>({ required: true });
const props = defineProps<{ examples: Example[] }>();

// What the user typed is kept while they look at an example.
let ownText = STARTER;
const chosen = computed({
  get: () => props.examples.find(({ model }) => model === text.value)?.name ?? '',
  set: (choice) => (text.value = props.examples.find(({ name }) => name === choice)?.model ?? ownText),
});
watchEffect(() => {
  if (chosen.value === '') ownText = text.value;
});
</script>

<template>
  <select v-model="chosen" class="field" aria-label="Choose a model">
    <option value="">Your own model</option>
    <optgroup label="Examples">
      <option v-for="{ name, title } in examples" :key="name" :value="name">{{ title }}</option>
    </optgroup>
  </select>
</template>
