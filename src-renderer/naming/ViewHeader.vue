<script setup lang="ts">
import NameField from './NameField.vue';

defineProps<{ id: string; name: string; label: string }>();
</script>

<template>
  <header class="row">
    <h1><NameField :id="id" :name="name" :aria-label="label" /></h1>
    <slot />
  </header>
</template>

<style scoped>
header {
  grid-column: 1 / -1;
  gap: var(--space-3);
  padding: 0 var(--space-3) 0 var(--space-1);
  border-bottom: var(--border);
  background: var(--surface);
}

h1 {
  flex: 1;
}

input {
  width: min(100%, 48ch);
  text-overflow: ellipsis;
}

input:not(:hover, :focus) {
  border-color: transparent;
}
</style>
