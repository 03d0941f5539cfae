<script setup lang="ts">
import { SHOWCASE } from '../../src-worker/analysis/showcase.js';
import { useWorkspace } from '../state/workspace.js';
import RecentProjects from './RecentProjects.vue';
import StartList from './StartList.vue';

const workspace = useWorkspace();
const { actOnProject } = workspace.file;
const { newModel, openExample, openShowcase, openStudies } = workspace.open;
const { examples, studies } = workspace.catalogue;
</script>

<template>
  <div class="start">
    <header class="row spread">
      <div>
        <h1>MGT-HMM Studio</h1>
        <p>Long simulations of fast-slow systems: which scheme is accurate enough, and at what cost?</p>
      </div>
      <div class="row">
        <button class="button" @click="actOnProject('open')">Open…</button>
        <button class="button primary" @click="newModel">New model</button>
      </div>
    </header>
    <section class="panel row spread showcase" aria-label="A first comparison">
      <div>
        <h2>{{ SHOWCASE.title }}</h2>
        <p>{{ SHOWCASE.description }}</p>
      </div>
      <button class="button" @click="openShowcase">Compare at equal error</button>
    </section>
    <RecentProjects />
    <StartList
      title="Examples"
      lead="One click compares the schemes on a model."
      :entries="examples"
      @open="openExample"
    />
    <StartList
      title="Reproduce the paper"
      lead="Each claim beside its measurement, in experiments that you can edit."
      :entries="studies"
      @open="openStudies([$event])"
    >
      <button class="button" @click="openStudies(studies)">Run all</button>
    </StartList>
  </div>
</template>

<style scoped>
.start {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 520px));
  place-content: safe center;
  align-items: start;
  gap: var(--space-5);
  height: 100%;
  padding: var(--space-6);
  overflow-y: auto;
}

header,
.showcase {
  grid-column: 1 / -1;
}

.showcase {
  padding: var(--space-3);
}

h2 {
  font-size: var(--size-title);
}

h1 {
  font-size: var(--size-display);
}

p {
  color: var(--muted);
}
</style>
