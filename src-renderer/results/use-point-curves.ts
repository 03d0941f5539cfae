import { computed, shallowRef, watch, type ComputedRef } from 'vue';
import type { Experiment, PlannedRun } from '../../src-main/runs/types.js';
import { valueAt, type SweepAxis, type SweepPoint } from '../../src-worker/analysis/sweep.js';
import type { ShownRun } from '../state/results.js';
import { useWorkspace } from '../state/workspace.js';

/** A large scan keeps no curves, so the point in view is solved again for them. Nothing is, while `wanted` gives nothing. */
export function usePointCurves(
  wanted: () => { experiment: Experiment; axes: SweepAxis[]; point: SweepPoint } | undefined,
): ComputedRef<ShownRun[]> {
  const { running, results } = useWorkspace();
  const runs = shallowRef<PlannedRun[]>([]);
  const asText = (): string => {
    const { experiment, axes = [], point = {} } = wanted() ?? {};
    const sweeps = axes.map(({ name }) => ({ name, values: String(valueAt(point, name)) }));
    return experiment
      ? JSON.stringify({ ...experiment, sweeps, samples: experiment.samples || undefined, repeat: 0 })
      : '';
  };
  watch(
    asText,
    async (text, _, onCleanup) => {
      runs.value = [];
      if (!text) return;
      const aside = running.runAside(JSON.parse(text) as Experiment);
      let isCurrent = true;
      onCleanup(() => {
        isCurrent = false;
        aside.cancel();
      });
      const planned = await aside.runs;
      if (isCurrent) runs.value = planned;
    },
    { immediate: true },
  );
  return computed(() => runs.value.map((run) => results.shownRun(undefined, run)));
}
