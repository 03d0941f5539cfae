<script setup lang="ts">
import { figureCsv } from '../../src-worker/export/csv.js';
import { fileName } from '../../src-worker/export/safe-text.js';
import type { Figure } from '../../src-worker/figures/figure.js';
import type { MenuItem } from '../design/menu.js';
import UiMenu from '../design/UiMenu.vue';
import { useWorkspace } from '../state/workspace.js';
import { bytesOf, deliveryFor } from './deliver.js';
import { pngOf } from './png.js';

const props = defineProps<{ figure: Figure; title: string }>();
const { save } = deliveryFor(useWorkspace());

async function svg(): Promise<string> {
  const { figureSvg } = await import('../../src-worker/export/figure-svg.js');
  return figureSvg(props.figure);
}

const items: MenuItem[] = [
  { label: 'Save as SVG…', action: () => void save(fileName(props.title, 'svg'), svg) },
  { label: 'Save as PNG…', action: () => void save(fileName(props.title, 'png'), () => svg().then(pngOf)) },
  {
    label: 'Save data as CSV…',
    action: () => void save(fileName(props.title, 'csv'), () => bytesOf(figureCsv(props.figure))),
  },
];
</script>

<template>
  <UiMenu class="quiet icon" :label="`Export ${title}`" title="Export" :items="items">
    <svg
      width="14"
      height="14"
      viewBox="0 0 14 14"
      fill="none"
      stroke="currentColor"
      stroke-width="1.3"
      stroke-linecap="round"
      stroke-linejoin="round"
      aria-hidden="true"
    >
      <path d="M7 1.5v7.5M4 6.2l3 3 3-3M2 10v2.5h10V10" />
    </svg>
  </UiMenu>
</template>
