<script setup lang="ts">
import type { SourcePlace } from '../../src-worker/language/syntax.js';
import UiNotice from '../design/UiNotice.vue';
import type { Remark } from '../state/read-model.js';

const MAX_REMARKS = 3;

defineProps<{ remarks: Remark[] }>();
defineEmits<{ goTo: [place: SourcePlace] }>();
</script>

<template>
  <div v-if="remarks.length > 0" class="fields">
    <UiNotice
      v-for="({ severity, reason, at }, index) in remarks.slice(0, MAX_REMARKS)"
      :key="index"
      :tone="severity === 'error' ? 'danger' : 'warning'"
    >
      <button @click="$emit('goTo', at)">Line {{ at.line }}, column {{ at.column }}</button> {{ reason }}
    </UiNotice>
    <p v-if="remarks.length > MAX_REMARKS" class="hint">
      And {{ remarks.length - MAX_REMARKS }} more, marked in the text.
    </p>
  </div>
</template>

<style scoped>
.fields {
  padding: var(--space-3);
  border-top: var(--border);
  background: var(--sunken);
}

button {
  margin-right: var(--space-1);
  padding: 0;
  border: none;
  background: none;
  color: var(--accent);
  font: inherit;
  font-weight: 600;
  text-decoration: underline;
}
</style>
