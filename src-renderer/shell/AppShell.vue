<script setup lang="ts">
import { computed, defineAsyncComponent } from 'vue';
import ExperimentView from '../experiments/ExperimentView.vue';
import StartView from '../start/StartView.vue';
import { useWorkspace } from '../state/workspace.js';
import { useCommands } from './commands.js';
import DropTarget from './DropTarget.vue';
import { LANGUAGE_REFERENCE, SIDE_BY_SIDE } from '../state/navigation.js';
import SideBar from './SideBar.vue';
import StatusBar from './StatusBar.vue';
import ToastList from './ToastList.vue';

const workspace = useWorkspace();
const { project } = workspace.document;
const { openingId } = workspace.file;
const { shownId } = workspace.navigation;

// These bring the editor and the typesetter, which the first screen does not need.
const ModelView = defineAsyncComponent(() => import('../models/ModelView.vue'));
const LanguageReference = defineAsyncComponent(() => import('../models/LanguageReference.vue'));
const CompareView = defineAsyncComponent(() => import('../compare/CompareView.vue'));

useCommands();

const model = computed(() => project.value.models.find(({ id }) => id === shownId.value));
const experiment = computed(() => project.value.experiments.find(({ id }) => id === shownId.value));
</script>

<template>
  <div class="shell">
    <SideBar v-if="openingId" />
    <main :key="openingId" tabindex="-1">
      <ModelView v-if="model" :key="model.id" :model="model" />
      <ExperimentView v-else-if="experiment" :key="experiment.id" :experiment="experiment" />
      <CompareView v-else-if="shownId === SIDE_BY_SIDE" />
      <LanguageReference v-else-if="shownId === LANGUAGE_REFERENCE" />
      <StartView v-else-if="openingId" />
    </main>
    <StatusBar class="status" />
    <ToastList />
    <DropTarget />
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: minmax(0, 1fr) auto / clamp(168px, 15%, 260px) minmax(0, 1fr);
  height: 100%;
}

main {
  grid-column: 2;
  outline: none;
}

.status {
  grid-column: 1 / -1;
}
</style>
