/** Which runs, point and variable a view of results shows. */
import { computed, ref, shallowRef, watch, type ComputedRef, type Ref, type WritableComputedRef } from 'vue';
import type { PlannedRun } from '../../src-main/runs/types.js';
import { useWorkspace } from '../state/workspace.js';
import type { ShownRun } from '../state/results.js';
import { valueAt, type SweepAxis, type SweepPoint } from '../../src-worker/analysis/sweep.js';

/** More runs than this would push the charts out of sight, so a sweep's table starts with one point. */
export const MAX_ROWS_UNASKED = 12;

/** Fetches the curves of the runs in view, where only their outlines are known. */
export function useCurves(runs: () => PlannedRun[]): void {
  watch(runs, useWorkspace().storedResults.loadCurves, { immediate: true });
}

/** The same list while its results are the same, so that runs which end elsewhere in a sweep redraw nothing. */
export function useSameRuns(runs: () => ShownRun[]): ComputedRef<ShownRun[]> {
  return computed((before?: ShownRun[]) => {
    const now = runs();
    const isAsBefore = ({ run, record }: ShownRun, index: number): boolean =>
      before?.[index].run === run &&
      before[index].record?.result === record?.result &&
      before[index].record?.curve === record?.curve &&
      before[index].record?.error === record?.error;
    return before?.length === now.length && now.every(isAsBefore) ? before : now;
  });
}

/** The point of the sweep that is drawn against time. A choice gives way only while the sweep lacks it. */
export function useSweepPoint(axes: () => SweepAxis[]): WritableComputedRef<SweepPoint> {
  const wanted = shallowRef<SweepPoint>({});
  return computed({
    get: () =>
      Object.fromEntries(
        axes().map(({ name, values }) => [
          name,
          values.find((value) => value === valueAt(wanted.value, name)) ?? values[0],
        ]),
      ),
    set: (point) => (wanted.value = { ...wanted.value, ...point }),
  });
}

/** An axis that either of them lacks does not count. */
export function liesAt(own: SweepPoint, point: SweepPoint): boolean {
  return Object.entries(own).every(([name, value]) => (valueAt(point, name) ?? value) === value);
}

/** A choice among names. It outlives a new run, and gives way to the usual one only while there is no such name. */
export function useVariable(
  offered: () => { name: string }[],
  usual: () => string | undefined = () => undefined,
  wanted: Ref<string | undefined> = ref(),
): WritableComputedRef<string> {
  return computed({
    get() {
      const names = offered().map(({ name }) => name);
      return [wanted.value, usual(), names[0]].find((name) => name && names.includes(name)) ?? '';
    },
    set: (name) => (wanted.value = name),
  });
}

/** The same for several names. */
export function useVariables(
  offered: () => { name: string }[],
  usual: () => { name: string }[],
): WritableComputedRef<string[]> {
  const wanted = shallowRef<string[]>([]);
  return computed({
    get() {
      const kept = wanted.value.filter((name) => offered().some((own) => own.name === name));
      return kept.length > 0 ? kept : usual().map(({ name }) => name);
    },
    set: (names) => (wanted.value = names),
  });
}
