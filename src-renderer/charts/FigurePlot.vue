<script setup lang="ts">
import { computed, shallowRef, toRef, useTemplateRef, watch } from 'vue';
import type { Axis, Figure, AxisRange } from '../../src-worker/figures/figure.js';
import { placeAt, readingAt, type Reading } from '../../src-worker/figures/reading.js';
import PointReading from './PointReading.vue';
import { useChart } from './use-chart.js';
import { MIN_DRAG_PIXELS, useZoom } from './use-zoom.js';

const zoom = defineModel<AxisRange | undefined>('zoom', { required: true });
const props = defineProps<{
  /** As it is to be drawn, zoom included. */
  figure: Figure;
  /** The horizontal axis before any zoom. */
  whole: Axis;
  /** Makes the points that are read clickable. */
  pick?: (x: number, y: number) => void;
  /** Makes the whole plane clickable. */
  place?: (x: number, y: number) => void;
}>();

const host = useTemplateRef('host');
const pixelMap = useChart(host, toRef(props, 'figure'));
const { selection, listeners } = useZoom(zoom, () => props.whole, pixelMap);

const description = computed(() => {
  const { title, x, y, curves, field } = props.figure;
  return field ? title : `${y.name} against ${x.name} for ${curves.map((curve) => curve.name).join(', ')}`;
});

const reading = shallowRef<Reading>();
watch(toRef(props, 'figure'), () => (reading.value = undefined));

function read({ offsetX, offsetY }: MouseEvent): void {
  if (props.figure.readsPoints) reading.value = readingAt(props.figure, [offsetX, offsetY], pixelMap());
}

let pressed = [0, 0];
const press = ({ offsetX, offsetY }: MouseEvent): void => void (pressed = [offsetX, offsetY]);

function click({ offsetX, offsetY, detail }: MouseEvent): void {
  if (Math.hypot(offsetX - pressed[0], offsetY - pressed[1]) >= MIN_DRAG_PIXELS) return;
  if (reading.value) props.pick?.(...reading.value.place);
  // The first click of a double one may have moved the axes.
  const place = props.place && detail < 2 && placeAt(props.figure, [offsetX, offsetY], pixelMap());
  if (place) props.place?.(...place);
}
</script>

<template>
  <div class="plot">
    <div
      ref="host"
      class="host"
      role="img"
      :aria-label="description"
      :aria-description="whole.isTime ? 'Plus and minus zoom, the arrows move, Escape shows all.' : undefined"
      :tabindex="whole.isTime ? 0 : undefined"
      :class="{ pickable: pick && reading, placeable: place }"
      v-on="whole.isTime ? listeners : {}"
      @mousemove="read"
      @mousedown="press"
      @click="click"
      @mouseleave="reading = undefined"
    />
    <div
      v-if="selection"
      class="selection"
      :style="{ left: `${selection[0]}px`, width: `${selection[1] - selection[0]}px` }"
    />
    <PointReading v-else-if="reading && host" :reading="reading" :plot="host" />
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  flex: 1;
  font-variant-numeric: tabular-nums;
}

.host {
  position: absolute;
  inset: 0;
  border-radius: var(--radius);
  outline-offset: -2px;
}

/* ECharts sets a cursor on its own element. */
.placeable :deep(canvas),
.host[tabindex] :deep(canvas) {
  cursor: crosshair;
}

.pickable :deep(canvas) {
  cursor: pointer;
}

.selection {
  position: absolute;
  inset-block: 10px 40px;
  border-inline: 1px solid var(--accent);
  background: var(--accent-wash);
  pointer-events: none;
}
</style>
