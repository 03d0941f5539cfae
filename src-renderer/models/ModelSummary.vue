<script setup lang="ts">
import { computed } from 'vue';
import UiNotice from '../design/UiNotice.vue';
import type { ModelCheck } from './check-model.js';

const MOST_NAMES = 4;

const props = defineProps<{ check: ModelCheck }>();

function listed(fast: boolean): string {
  const variables = props.check.model?.variables ?? [];
  const names = variables.filter((variable) => variable.fast === fast).map(({ name }) => name);
  return names.length > MOST_NAMES ? `${names.length} variables` : names.join(', ') || 'none';
}

const groups = computed(() => ({ Slow: listed(false), Fast: listed(true) }));
</script>

<template>
  <div class="summary">
    <UiNotice v-if="check.error" tone="danger">
      <b>Line {{ check.error.line }}, column {{ check.error.column }}:</b> {{ check.error.reason }}
    </UiNotice>
    <template v-else>
      <p class="row hint groups">
        <span v-for="(names, role) in groups" :key="role" class="truncate">
          {{ role }} <b>{{ names }}</b>
        </span>
      </p>
      <UiNotice v-for="(warning, index) in check.model.warnings" :key="index" tone="warning">
        <b>Line {{ warning.line }}:</b> {{ warning.reason }}
      </UiNotice>
    </template>
  </div>
</template>

<style scoped>
.summary {
  display: grid;
  gap: var(--space-1);
  max-height: 112px;
  padding: var(--space-2) var(--space-4);
  overflow-y: auto;
}

.groups {
  gap: var(--space-4);
}

b {
  color: var(--text);
  font-weight: 500;
}
</style>
