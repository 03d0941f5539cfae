import { computed, shallowRef, type ComputedRef, type Ref } from 'vue';
import type { Axis, AxisRange } from '../../src-worker/figures/figure.js';
import { within } from '../../src-worker/figures/zoom.js';
import type { PixelMap } from './use-chart.js';

/** A shorter drag, in pixels, is a click. */
export const MIN_DRAG_PIXELS = 6;
/** How far each key moves the two ends, as shares of the width shown. */
const KEYS = new Map<string, AxisRange>([
  ['+', [0.25, -0.25]],
  ['=', [0.25, -0.25]],
  ['-', [-0.5, 0.5]],
  ['ArrowLeft', [-0.2, -0.2]],
  ['ArrowRight', [0.2, 0.2]],
]);

interface Zooming {
  /** The pixels being dragged over. */
  selection: ComputedRef<AxisRange | undefined>;
  listeners: Record<string, (event: never) => void>;
}

/** Zooms a time axis by dragging, by pinching or Ctrl and the wheel, and by keys. */
export function useZoom(zoom: Ref<AxisRange | undefined>, axis: () => Axis, pixelMap: PixelMap): Zooming {
  const drag = shallowRef<AxisRange>();
  // It works in positions along the axis, so that a logarithmic one zooms evenly.
  const along = ([from, to]: AxisRange, map: (value: number) => number): AxisRange =>
    axis().scale === 'log' ? [map(from), map(to)] : [from, to];
  const toTimes = (range: AxisRange): AxisRange => along(range, (position) => 10 ** position);
  const whole = (): AxisRange => along(axis().range ?? [0, 1], Math.log10);
  const shown = (): AxisRange => (zoom.value ? along(zoom.value, Math.log10) : whole());
  function show(range: AxisRange): void {
    const part = within(range, whole());
    zoom.value = part && toTimes(part);
  }
  const pixelOf = ({ clientX, currentTarget }: MouseEvent): number =>
    clientX - (currentTarget as HTMLElement).getBoundingClientRect().left;

  function positionAt(pixel: number): number {
    const [from, to] = shown();
    const [left, right] = toTimes([from, to]).map((time) => pixelMap()(time, 1)[0]);
    return from + (to - from) * Math.max(0, Math.min(1, (pixel - left) / (right - left) || 0));
  }

  const selection = computed((): AxisRange | undefined => {
    const [from, to] = drag.value?.toSorted((a, b) => a - b) ?? [0, 0];
    return to - from < MIN_DRAG_PIXELS ? undefined : [from, to];
  });

  const listeners = {
    pointerdown(event: PointerEvent): void {
      if (event.button !== 0) return;
      drag.value = [pixelOf(event), pixelOf(event)];
      (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    },
    pointermove(event: PointerEvent): void {
      drag.value &&= [drag.value[0], pixelOf(event)];
    },
    lostpointercapture(): void {
      const [from, to] = selection.value?.map(positionAt) ?? [0, 0];
      if (to > from) show([from, to]);
      drag.value = undefined;
    },
    dblclick: (): void => show(whole()),
    wheel(event: WheelEvent): void {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const [centre, factor] = [positionAt(pixelOf(event)), Math.exp(event.deltaY / 300)];
      const [from, to] = shown().map((time) => centre + factor * (time - centre));
      show([from, to]);
    },
    keydown(event: KeyboardEvent): void {
      if (event.key === 'Escape') return show(whole());
      const move = KEYS.get(event.key);
      if (!move || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const [from, to] = shown();
      show([from + move[0] * (to - from), to + move[1] * (to - from)]);
    },
  };
  return { selection, listeners };
}
