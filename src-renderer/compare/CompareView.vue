<script setup lang="ts">
import UiEmpty from '../design/UiEmpty.vue';
</script>

<template>
  <UiEmpty title="Nothing to compare yet">Run an experiment first.</UiEmpty>
</template>
