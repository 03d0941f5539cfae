<script setup lang="ts">
const isOpen = defineModel<boolean>('open');
defineProps<{ title: string; summary?: string }>();
</script>

<template>
  <details :open="isOpen" :aria-label="title" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary>
      <h2>{{ title }}</h2>
      <span class="hint truncate">{{ summary }}</span>
    </summary>
    <div v-if="isOpen" class="fields"><slot /></div>
  </details>
</template>

<style scoped>
details {
  border-top: var(--border);
}

summary {
  padding: var(--space-2) var(--space-3);
  outline-offset: -2px;
}

summary:hover {
  background: var(--sunken);
}

h2 {
  flex: 1 0 auto;
}

.fields {
  padding: var(--space-1) var(--space-3) var(--space-3);
}
</style>
