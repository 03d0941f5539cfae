<script setup lang="ts">
const SIGNS = {
  good: { label: 'Good', path: 'M2.5 7.5l3 3 6-7' },
  info: { label: 'Note', path: 'M1 7a6 6 0 1 1 12 0A6 6 0 1 1 1 7M7 6.5V10M7 4.2v.1' },
  warning: { label: 'Warning', path: 'M7 1.5l6 11H1zM7 5.5v3M7 10.4v.1' },
  danger: { label: 'Error', path: 'M1 7a6 6 0 1 1 12 0A6 6 0 1 1 1 7M5 5l4 4M9 5l-4 4' },
};

defineProps<{ tone: keyof typeof SIGNS }>();
</script>

<template>
  <div class="notice" :class="tone" :role="tone === 'danger' ? 'alert' : 'note'">
    <svg viewBox="0 0 14 14" role="img" :aria-label="SIGNS[tone].label"><path :d="SIGNS[tone].path" /></svg>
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

.info svg {
  stroke: var(--muted);
}

.good svg {
  stroke: var(--good);
}

.boxed {
  padding: var(--space-2) var(--space-3);
  border: var(--border);
  border-radius: var(--radius);
  background: var(--surface);
}

.boxed.danger {
  border-color: var(--danger);
}

p :slotted(b) {
  margin-right: var(--space-1);
  font-weight: 600;
}
</style>
