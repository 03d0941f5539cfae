import type { EChartsType } from 'echarts/core';
import { computed, onMounted, onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import type { Figure } from '../../src-worker/figures/figure.js';
import { figureOption } from '../../src-worker/figures/option.js';
import { planeOf } from '../../src-worker/figures/scale.js';
import type { Point } from '../../src-worker/figures/strokes.js';
import { useTheme } from '../platform/use-theme.js';

/** Gives the map from a figure's values to pixels, as the chart now stands. */
export type PixelMap = () => (x: number, y: number) => Point;

const waiting = new Set<() => void>();

/** One chart a task, so that a dashboard of them never holds up the window. */
function drawSoon(draw: () => void): void {
  if (waiting.size === 0) setTimeout(drawNext);
  waiting.add(draw);
}

function drawNext(): void {
  const [draw] = waiting;
  waiting.delete(draw);
  if (waiting.size > 0) setTimeout(drawNext);
  draw();
}

/** Keeps a figure drawn and sized in `host`. ECharts loads with the first chart, not with the window. */
export function useChart(host: Readonly<Ref<HTMLElement | null>>, figure: Readonly<Ref<Figure>>): PixelMap {
  const themeName = useTheme();
  const chart = shallowRef<EChartsType>();
  const resizes = new ResizeObserver(() => drawSoon(fit));
  const plane = computed(() => planeOf(figure.value));

  onMounted(async () => {
    const { init } = await import('./echarts.js');
    drawSoon(() => {
      if (!host.value) return;
      chart.value = init(host.value);
      resizes.observe(host.value);
    });
  });

  function fit(): void {
    const [drawn, room] = [chart.value, host.value];
    if (drawn?.getWidth() !== room?.clientWidth || drawn?.getHeight() !== room?.clientHeight) drawn?.resize();
  }

  function draw(): void {
    const option = figureOption(figure.value, themeName.value);
    // The page has a legend of its own, which wraps.
    const grid = { ...option.grid, top: 10 };
    chart.value?.setOption({ ...option, grid, legend: { show: false } }, { notMerge: true });
  }

  watch([chart, figure, themeName], () => drawSoon(draw));

  onScopeDispose(() => {
    resizes.disconnect();
    chart.value?.dispose();
    chart.value = undefined;
  });

  return () => {
    const { x, y } = plane.value;
    const [origin, unit] = [0, 1].map((at) => chart.value?.convertToPixel('grid', [at, at]) ?? [NaN, NaN]);
    return (across, up) => [
      origin[0] + (unit[0] - origin[0]) * x.place(across),
      origin[1] + (unit[1] - origin[1]) * y.place(up),
    ];
  };
}
