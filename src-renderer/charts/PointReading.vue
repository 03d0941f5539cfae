<script setup lang="ts">
import { computed } from 'vue';
import type { Reading } from '../../src-worker/figures/reading.js';

const props = defineProps<{ reading: Reading; plot: HTMLElement }>();

// The box opens towards the middle of the plot, where there is room.
const place = computed(() => {
  const [x, y] = props.reading.pixel;
  const side = (at: number, size: number): string => (at > size / 2 ? 'calc(-100% - 8px)' : '8px');
  return {
    ring: { left: `${x}px`, top: `${y}px` },
    box: { translate: `${side(x, props.plot.clientWidth)} ${side(y, props.plot.clientHeight)}` },
  };
});
</script>

<template>
  <span class="ring" :style="place.ring" />
  <div class="box panel" role="tooltip" :style="[place.ring, place.box]">
    <p class="row spread">
      <b>{{ reading.title }}</b> {{ reading.note }}
    </p>
    <p v-for="([name, value], index) in reading.values" :key="index" class="row spread">
      <span>{{ name }}</span> <span>{{ value }}</span>
    </p>
  </div>
</template>

<style scoped>
.ring,
.box {
  position: absolute;
  pointer-events: none;
}

.ring {
  width: 11px;
  height: 11px;
  border: 1.5px solid var(--text);
  border-radius: 50%;
  outline: 1px solid var(--surface);
  translate: -50% -50%;
}

.box {
  padding: var(--space-1) var(--space-2);
  border-color: var(--line-strong);
  box-shadow: 1px 2px 10px #0003;
  font-size: var(--size-note);
  white-space: nowrap;
}
</style>
