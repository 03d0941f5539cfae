<script setup lang="ts">
import type { Example } from '../../src-main/runs/types.js';
import ModelEditor from './ModelEditor.vue';
import ModelPicker from './ModelPicker.vue';
import ModelSummary from './ModelSummary.vue';
import { useModelCheck } from './use-model-check.js';

const text = defineModel<string>({ required: true });
defineProps<{ examples: Example[] }>();
const check = useModelCheck(text);
</script>

<template>
  <section class="model" aria-label="Model">
    <header class="row spread">
      <h2>Model</h2>
      <ModelPicker v-model="text" :examples="examples" />
    </header>
    <ModelEditor v-model="text" :error="check.error" />
    <ModelSummary :check="check" />
  </section>
</template>

<style scoped>
.model {
  display: grid;
  grid-template: var(--bar-height) minmax(0, 1fr) auto / minmax(0, 1fr);
}

header {
  padding: 0 var(--space-4);
}
</style>
