<script setup lang="ts">
defineProps<{ tone: 'warning' | 'danger' }>();
</script>

<template>
  <div class="notice" :class="tone" :role="tone === 'danger' ? 'alert' : 'note'">
    <svg viewBox="0 0 14 14" role="img" :aria-label="tone === 'danger' ? 'Error' : 'Warning'">
      <path v-if="tone === 'danger'" d="M1 7a6 6 0 1 1 12 0A6 6 0 1 1 1 7M5 5l4 4M9 5l-4 4" />
      <path v-else d="M7 1.5l6 11H1zM7 5.5v3M7 10.4v.1" />
    </svg>
    <p><slot /></p>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  gap: var(--space-2);
  font-size: var(--size-small);
  overflow-wrap: anywhere;
  user-select: text;
}

svg {
  flex: none;
  width: 14px;
  height: 17px;
  fill: none;
  stroke: var(--warning);
  stroke-width: 1.3;
  stroke-linecap: round;
  stroke-linejoin: round;
}

.danger svg {
  stroke: var(--danger);
}
</style>
