<script setup lang="ts">
import { computed } from 'vue';
import type { Column } from '../../src-worker/base/types.js';

const ROLES = { slow: 'Slow', fast: 'Fast', quantity: 'Quantities' };

const chosen = defineModel<string>({ required: true });
const props = defineProps<{ columns: Column[]; label: string }>();

const groups = computed(() =>
  Object.entries(ROLES)
    .map(([role, title]) => ({ title, members: props.columns.filter((column) => column.role === role) }))
    .filter(({ members }) => members.length > 0),
);
</script>

<template>
  <select v-if="columns.length > 0" v-model="chosen" class="field small" :aria-label="label">
    <optgroup v-for="{ title, members } in groups" :key="title" :label="title">
      <option v-for="{ name } in members" :key="name" :value="name">{{ name }}</option>
    </optgroup>
  </select>
</template>

<style scoped>
select {
  max-width: 14ch;
}
</style>
