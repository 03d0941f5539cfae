<script setup lang="ts">
defineProps<{ checked: boolean }>();
const emit = defineEmits<{ toggle: [checked: boolean] }>();
</script>

<template>
  <label class="row">
    <input type="checkbox" :checked="checked" @change="emit('toggle', !checked)" />
    <slot />
  </label>
</template>

<style scoped>
label {
  font-size: var(--size-small);
}

input {
  accent-color: var(--accent);
}
</style>
