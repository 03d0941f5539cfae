<script setup lang="ts">
import { schemeLook, type Look } from '../../src-worker/figures/look.js';
import { schemeLabel } from '../../src-worker/run/schemes.js';
import LookSwatch from './LookSwatch.vue';

defineProps<{
  scheme: string;
  label?: string;
  /** From `distinctLooks`, where the scheme may come twice. */
  look?: Look;
}>();
</script>

<template>
  <span class="row">
    <LookSwatch :look="look ?? schemeLook(scheme)" />
    {{ label ?? schemeLabel(scheme) }}
  </span>
</template>
