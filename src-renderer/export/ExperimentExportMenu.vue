<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import UiMenu from '../design/UiMenu.vue';
import { experimentExports } from './experiment-exports.js';

const props = defineProps<{ experiment: ProjectExperiment }>();

const items = computed(() => experimentExports(props.experiment));
</script>

<template>
  <UiMenu label="Export" :items="items" :disabled="items.length === 0" />
</template>
