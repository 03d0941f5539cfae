<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import UiMenu from '../design/UiMenu.vue';
import { useWorkspace } from '../state/workspace.js';
import { experimentExports } from './experiment-exports.js';

const props = defineProps<{ experiment: ProjectExperiment }>();

const workspace = useWorkspace();
const items = computed(() => experimentExports(workspace, props.experiment));
</script>

<template>
  <UiMenu label="Export" :items="items" :disabled="items.length === 0" />
</template>
