/** Which runs of the project stand side by side. The choice lasts while other views are shown. */
import { computed, shallowRef } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { withPoint } from '../../src-worker/analysis/sweep.js';
import { project } from '../project/document.js';
import { shownRun } from '../results/shown-run.js';
import { plans } from '../runs/plans.js';

export const MOST_PANELS = 6;

export interface Candidate {
  id: string;
  experimentId: string;
  experiment: string;
  name: string;
  record: RunRecord;
}

/** Every run that has samples to show, a failed one too. */
export const candidates = computed(() =>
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

/** In the order of choosing; the first two runs until the user chooses, or once the choice is gone. */
export const chosen = computed(() => {
  const found = wanted.value?.flatMap((id) => candidates.value.find((run) => run.id === id) ?? []);
  return found && (found.length > 0 || wanted.value?.length === 0) ? found : candidates.value.slice(0, 2);
});

export function toggle(id: string): void {
  const ids = chosen.value.map((run) => run.id);
  wanted.value = ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
}

/** The letter that stands for a chosen run in titles, legends and the table. */
export const letterOf = (index: number): string => String.fromCharCode(65 + index);
