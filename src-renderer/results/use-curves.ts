import { watch } from 'vue';
import type { PlannedRun } from '../../src-main/runs/types.js';
import { useWorkspace } from '../state/workspace.js';

/** Fetches the curves of the runs in view, where only their outlines are known. */
export function useCurves(runs: () => PlannedRun[]): void {
  watch(runs, useWorkspace().storedResults.loadCurves, { immediate: true });
}
