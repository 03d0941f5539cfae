<script setup lang="ts">
import { computed } from 'vue';
import { project } from '../project/document.js';
import { newExperiment, newModel } from '../project/open.js';
import { show, shownId } from './navigation.js';
import StateMark from './StateMark.vue';

const current = (id?: string): 'page' | undefined => (shownId.value === id ? 'page' : undefined);

const modelInView = computed(() => {
  const { models, experiments } = project.value;
  const modelId = experiments.find(({ id }) => id === shownId.value)?.modelId ?? shownId.value;
  return models.find(({ id }) => id === modelId);
});
</script>

<template>
  <nav aria-label="Project">
    <button class="item row" :aria-current="current()" @click="show()">
      <svg viewBox="0 0 14 14" aria-hidden="true"><path d="M2 6.5L7 2l5 4.5V12H2z" /></svg>
      Start
    </button>

    <div class="heading row spread">
      <h2 class="hint">Experiments</h2>
      <button
        v-if="modelInView"
        class="button small quiet icon"
        aria-label="Add an experiment"
        :title="`New experiment on ${modelInView.name}`"
        @click="newExperiment(modelInView)"
      >
        +
      </button>
    </div>
    <p v-if="project.experiments.length === 0" class="hint">None yet</p>
    <button
      v-for="{ id, name } in project.experiments"
      :key="id"
      class="item row"
      :title="name"
      :aria-current="current(id)"
      @click="show(id)"
    >
      <StateMark :id="id" />
      <span class="truncate">{{ name }}</span>
    </button>

    <div class="heading row spread">
      <h2 class="hint">Models</h2>
      <button class="button small quiet icon" aria-label="Add a model" title="New model" @click="newModel">
        +
      </button>
    </div>
    <p v-if="project.models.length === 0" class="hint">None yet</p>
    <button
      v-for="{ id, name } in project.models"
      :key="id"
      class="item row"
      :title="name"
      :aria-current="current(id)"
      @click="show(id)"
    >
      <svg viewBox="0 0 14 14" role="img" aria-label="model"><path d="M1.5 11C7 11 7 3 12.5 3" /></svg>
      <span class="truncate">{{ name }}</span>
    </button>
  </nav>
</template>

<style scoped>
nav {
  padding: 10px var(--space-2);
  overflow-y: auto;
  border-right: var(--border);
  background: var(--sunken);
}

.heading {
  height: var(--control-height);
  margin-top: var(--space-3);
}

h2,
p {
  padding-left: var(--space-2);
}

.item {
  width: 100%;
  height: var(--control-height);
  padding: 0 var(--space-2);
  border: none;
  border-radius: var(--radius);
  background: none;
  color: inherit;
  font: inherit;
}

.item:hover {
  background: var(--hover);
}

.item[aria-current] {
  background: var(--accent-wash);
  font-weight: 500;
}

.item svg {
  flex: none;
  width: 14px;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.4;
  stroke-linecap: round;
  stroke-linejoin: round;
}
</style>
