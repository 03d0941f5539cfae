<script setup lang="ts">
import { shallowRef } from 'vue';
import type { Experiment } from '../../src-main/runs/types.js';
import { newExperiment } from '../experiments/new-experiment.js';
import ExperimentView from '../experiments/ExperimentView.vue';
import { useExamples } from '../models/use-examples.js';
import StatusBar from './StatusBar.vue';

const FIRST_EXAMPLE = 'chua';

// The shell owns the documents, as plain data that is replaced and never changed; views only edit them.
const experiment = shallowRef<Experiment>();
const examples = useExamples((loaded) => {
  experiment.value = newExperiment(loaded.find(({ name }) => name === FIRST_EXAMPLE)?.model ?? '');
});
</script>

<template>
  <div class="shell">
    <main>
      <ExperimentView v-if="experiment" v-model="experiment" :examples="examples" />
    </main>
    <StatusBar />
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  height: 100%;
}
</style>
