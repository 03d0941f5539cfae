<script setup lang="ts">
const props = defineProps<{ name: string; label: string }>();
const emit = defineEmits<{ rename: [name: string] }>();

function rename({ target }: Event): void {
  const input = target as HTMLInputElement;
  input.value = input.value.trim() || props.name;
  emit('rename', input.value);
}
</script>

<template>
  <header class="row">
    <h1><input class="field" :value="name" :aria-label="label" @change="rename" /></h1>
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
