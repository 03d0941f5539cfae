<script setup lang="ts">
import { computed } from 'vue';
import type { Look } from '../../src-worker/figures/look.js';
import { themes } from '../../src-worker/figures/theme.js';
import { useTheme } from '../platform/use-theme.js';

const themeName = useTheme();

const props = defineProps<{ look: Look; markerOnly?: boolean }>();
const colour = computed(() => themes[themeName.value].inks[props.look.ink]);
const paint = computed(() =>
  props.look.isHollow
    ? { fill: themes[themeName.value].surface, stroke: colour.value, 'stroke-width': 2 }
    : { fill: colour.value },
);
</script>

<template>
  <svg
    v-if="markerOnly"
    width="11"
    height="11"
    viewBox="0 0 10 10"
    aria-hidden="true"
    :opacity="look.opacity"
  >
    <path :d="look.marker" v-bind="paint" />
  </svg>
  <svg v-else width="19" height="10" aria-hidden="true" :opacity="look.opacity">
    <path d="M0 5H19" :stroke="colour" :stroke-width="look.width" :stroke-dasharray="look.dash.join(' ')" />
    <path :d="look.marker" v-bind="paint" transform="translate(6 1.5) scale(0.7)" />
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  overflow: visible;
}
</style>
