import { computed, type ComputedRef } from 'vue';
import type { ShownRun } from '../state/results.js';

/** The same list while its results are the same, so that runs which end elsewhere in a sweep redraw nothing. */
export function useSameRuns(runs: () => ShownRun[]): ComputedRef<ShownRun[]> {
  return computed((before?: ShownRun[]) => {
    const now = runs();
    const isAsBefore = ({ run, record }: ShownRun, index: number): boolean =>
      before?.[index].run === run &&
      before[index].record?.result === record?.result &&
      before[index].record?.error === record?.error;
    return before?.length === now.length && now.every(isAsBefore) ? before : now;
  });
}
