import type { EChartsOption } from 'echarts';
import type { EChartsType } from 'echarts/core';
import { onMounted, onScopeDispose, shallowRef, watchEffect, type Ref } from 'vue';

/** Keeps a chart in `host` drawn and sized. ECharts loads with the first chart, not with the window. */
export function useChart(host: Readonly<Ref<HTMLElement | null>>, option: () => EChartsOption): void {
  const chart = shallowRef<EChartsType>();
  const resizes = new ResizeObserver(() => chart.value?.resize());
  let selected: Record<string, boolean> = {};

  onMounted(async () => {
    const { init } = await import('./echarts.js');
    if (!host.value) return;
    chart.value = init(host.value);
    // Curves hidden through the legend stay hidden as further results arrive.
    chart.value.on('legendselectchanged', (event) => {
      ({ selected } = event as { selected: typeof selected });
    });
    resizes.observe(host.value);
  });

  watchEffect(() => {
    if (!chart.value) return;
    const next = option();
    chart.value.setOption({ ...next, legend: { ...next.legend, selected } }, { notMerge: true });
  });

  onScopeDispose(() => {
    resizes.disconnect();
    chart.value?.dispose();
  });
}
