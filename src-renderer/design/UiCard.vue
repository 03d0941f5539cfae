<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <section class="card panel" :aria-label="title">
    <header class="row spread">
      <h2 class="truncate">{{ title }}</h2>
      <slot name="actions" />
    </header>
    <slot />
  </section>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  min-width: 0;
  overflow: hidden;
}

header {
  flex: none;
  box-sizing: content-box;
  flex-wrap: wrap;
  min-height: var(--space-5);
  padding: var(--space-2) var(--space-3) 0;
}
</style>
