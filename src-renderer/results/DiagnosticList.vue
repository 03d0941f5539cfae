<script setup lang="ts">
import { computed, ref } from 'vue';
import UiNotice from '../design/UiNotice.vue';
import type { ShownRun } from '../state/results.js';
import { useWorkspace } from '../state/workspace.js';
import { notesOn } from './notes.js';

const [FIRST_NOTES, FURTHER_NOTES] = [4, 50];

const props = defineProps<{ runs: ShownRun[] }>();
const { results } = useWorkspace();
const notes = computed(() => notesOn(props.runs, results));
const count = ref(FIRST_NOTES);
</script>

<template>
  <ul v-if="notes.length > 0" aria-label="Notes on the runs">
    <li v-for="{ names, tone, text } in notes.slice(0, count)" :key="text">
      <UiNotice :tone="tone"
        ><b>{{ names }}</b> {{ text }}</UiNotice
      >
    </li>
    <li v-if="notes.length > count">
      <button class="button small" @click="count += FURTHER_NOTES">
        Show more ({{ notes.length - count }})
      </button>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: var(--space-2);
  padding: var(--space-2) var(--space-3);
  border-top: var(--border);
  background: var(--sunken);
}
</style>
