<script setup lang="ts">
const isLog = defineModel<boolean>({ required: true });
</script>

<template>
  <button class="button small" title="Logarithmic value axis" :aria-pressed="isLog" @click="isLog = !isLog">
    Log
  </button>
</template>
