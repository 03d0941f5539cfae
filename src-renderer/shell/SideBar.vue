<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import { useWorkspace } from '../state/workspace.js';
import { LANGUAGE_REFERENCE, SIDE_BY_SIDE } from '../state/navigation.js';
import ProjectMenu from './ProjectMenu.vue';
import SideBarItem from './SideBarItem.vue';
import SideBarLink from './SideBarLink.vue';
import StateMark from './StateMark.vue';

const workspace = useWorkspace();
const { project } = workspace.document;
const { newExperiment, newModel } = workspace.open;
const { modelInView } = workspace.organise;

const sidebar = useTemplateRef('sidebar');

// While the focus is in the sidebar, it follows the highlight, which also stays in sight.
watch(
  workspace.navigation.shownId,
  () => {
    const current = sidebar.value?.querySelector<HTMLElement>('[aria-current]');
    if (sidebar.value?.contains(document.activeElement)) current?.focus();
    current?.scrollIntoView({ block: 'nearest' });
  },
  { flush: 'post' },
);

function moveHighlight({ target, currentTarget }: KeyboardEvent, offset: number): void {
  const links = [...(currentTarget as HTMLElement).querySelectorAll<HTMLElement>('.link')];
  const index = links.indexOf(target as HTMLElement);
  if (index >= 0) links[index + offset]?.click();
}
</script>

<template>
  <nav
    ref="sidebar"
    class="sidebar"
    aria-label="Project"
    @keydown.down.prevent="moveHighlight($event, 1)"
    @keydown.up.prevent="moveHighlight($event, -1)"
  >
    <ProjectMenu />
    <div class="links">
      <SideBarLink name="Start" icon="M2 6.5L7 2l5 4.5V12H2z" />
      <SideBarLink :id="SIDE_BY_SIDE" name="Side by side" icon="M1.5 2.5h4.2v9H1.5zM8.3 2.5h4.2v9H8.3z" />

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
      <ul v-else>
        <SideBarItem v-for="{ id, name } in project.experiments" :id="id" :key="id" :name="name">
          <StateMark :id="id" />
        </SideBarItem>
      </ul>

      <div class="heading row spread">
        <h2 class="hint">Models</h2>
        <button class="button small quiet icon" aria-label="Add a model" title="New model" @click="newModel">
          +
        </button>
      </div>
      <p v-if="project.models.length === 0" class="hint">None yet</p>
      <ul v-else>
        <SideBarItem v-for="{ id, name } in project.models" :id="id" :key="id" :name="name">
          <svg viewBox="0 0 14 14" role="img" aria-label="model"><path d="M1.5 11C7 11 7 3 12.5 3" /></svg>
        </SideBarItem>
      </ul>
    </div>
    <div class="foot">
      <SideBarLink
        :id="LANGUAGE_REFERENCE"
        name="Language reference"
        icon="M7 3.5C5.5 2.3 3.5 2.3 1.5 2.5v8.5c2-.2 4-.2 5.5 1 1.5-1.2 3.5-1.2 5.5-1V2.5c-2-.2-4-.2-5.5 1V12"
      />
    </div>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex-direction: column;
  border-right: var(--border);
  background: var(--sunken);
}

.links,
.foot {
  padding: var(--space-2);
}

.links {
  flex: 1;
  overflow-y: auto;
}

.heading {
  height: var(--control-height);
  margin-top: var(--space-3);
}

h2,
p {
  padding-left: var(--space-2);
}
</style>
