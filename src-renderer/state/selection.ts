/** Which runs of the project stand side by side. The choice lasts while other views are shown. */
import { computed, shallowRef, type ComputedRef } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { withPoint } from '../../src-worker/analysis/sweep.js';
import type { DocumentStore } from './document.js';
import type { PlanningStore } from './plans.js';
import type { ResultsStore } from './results.js';

export const MAX_PANELS = 6;

export interface Candidate {
  id: string;
  experimentId: string;
  experiment: string;
  name: string;
  record: RunRecord;
}

/** The letter that stands for a chosen run in titles, legends and the table. */
export const letterOf = (index: number): string => String.fromCharCode(65 + index);

export interface SelectionStore {
  /** Every run that has samples to show, a failed one too. */
  candidates: ComputedRef<Candidate[]>;
  /** In the order of choosing; the first two runs until the user chooses, or once the choice is gone. */
  chosen: ComputedRef<Candidate[]>;
  toggle(id: string): void;
}

export function createSelection(needs: {
  document: DocumentStore;
  results: ResultsStore;
  planning: PlanningStore;
}): SelectionStore {
  const { project } = needs.document;
  const { shownRun } = needs.results;
  const { plans } = needs.planning;

  const candidates = computed(() =>
    project.value.experiments.flatMap(({ id, name: experiment }) =>
      (plans.get(id)?.runs ?? []).flatMap((run): Candidate[] => {
        const { record, isStale } = shownRun(id, run);
        if (!record?.result.series.times.length || record.result.status === 'cancelled') return [];
        const mark = isStale ? ' (stale)' : record.result.status === 'failed' ? ' (failed)' : '';
        const name = withPoint(run.label, run.point) + mark;
        return [
          { id: JSON.stringify([id, run.choice, run.point]), experimentId: id, experiment, name, record },
        ];
      }),
    ),
  );

  const wanted = shallowRef<string[]>();

  const chosen = computed(() => {
    const found = wanted.value?.flatMap((id) => candidates.value.find((run) => run.id === id) ?? []);
    return found && (found.length > 0 || wanted.value?.length === 0) ? found : candidates.value.slice(0, 2);
  });

  function toggle(id: string): void {
    const ids = chosen.value.map((run) => run.id);
    wanted.value = ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
  }

  return { candidates, chosen, toggle };
}
