<script setup lang="ts">
import UiNotice from '../design/UiNotice.vue';
import { useWorkspace } from '../state/workspace.js';

const { toasts } = useWorkspace().notices;
</script>

<template>
  <section class="toasts" aria-label="Messages" aria-live="polite">
    <div v-for="{ text, kind } in toasts.values()" :key="text" class="toast panel row spread">
      <UiNotice :tone="kind">{{ text }}</UiNotice>
      <button class="button small quiet icon" aria-label="Dismiss" @click="toasts.delete(text)">×</button>
    </div>
  </section>
</template>

<style scoped>
.toasts {
  position: fixed;
  right: var(--space-4);
  bottom: calc(var(--control-height) + var(--space-3));
  z-index: 20;
  display: grid;
  gap: var(--space-2);
  max-width: 440px;
}

.toast {
  padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
  box-shadow: var(--shadow);
  white-space: pre-line;
}
</style>
