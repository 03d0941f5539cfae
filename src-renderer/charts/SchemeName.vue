<script setup lang="ts">
import { computed } from 'vue';
import { schemeLook } from '../../src-worker/figures/look.js';
import { themes } from '../../src-worker/figures/theme.js';
import { schemeLabel } from '../../src-worker/model/scheme.js';
import { themeName } from '../design/theme.js';

const props = defineProps<{ scheme: string; label?: string }>();
const look = computed(() => schemeLook(props.scheme));
const colour = computed(() => themes[themeName.value].inks[look.value.ink]);
</script>

<template>
  <span class="row">
    <svg width="24" height="10" aria-hidden="true">
      <path d="M0 5H24" :stroke="colour" :stroke-width="look.width" :stroke-dasharray="look.dash.join(' ')" />
      <path :d="look.marker" :fill="colour" transform="translate(8.5 1.5) scale(0.7)" />
    </svg>
    {{ label ?? schemeLabel(scheme) }}
  </span>
</template>

<style scoped>
svg {
  flex: none;
}
</style>
