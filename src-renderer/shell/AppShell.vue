<script setup lang="ts">
import { computed } from 'vue';
import ExperimentView from '../experiments/ExperimentView.vue';
import ModelView from '../models/ModelView.vue';
import { project } from '../project/document.js';
import { useJobEvents } from '../runs/jobs.js';
import { usePlanning } from '../runs/plans.js';
import StartView from '../start/StartView.vue';
import { shownId } from './navigation.js';
import SideBar from './SideBar.vue';
import StatusBar from './StatusBar.vue';
import ToastList from './ToastList.vue';

usePlanning();
useJobEvents();

const model = computed(() => project.value.models.find(({ id }) => id === shownId.value));
const experiment = computed(() => project.value.experiments.find(({ id }) => id === shownId.value));
</script>

<template>
  <div class="shell">
    <SideBar />
    <main>
      <ModelView v-if="model" :key="model.id" :model="model" />
      <ExperimentView v-else-if="experiment" :key="experiment.id" :experiment="experiment" />
      <StartView v-else />
    </main>
    <StatusBar class="status" />
    <ToastList />
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: minmax(0, 1fr) auto / clamp(168px, 15%, 260px) minmax(0, 1fr);
  height: 100%;
}

.status {
  grid-column: 1 / -1;
}
</style>
