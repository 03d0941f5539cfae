/** Which runs of the project stand side by side. The choice lasts while other views are shown. */
import { computed, shallowRef, watch, type ComputedRef, type ShallowRef } from 'vue';
import type { PlannedRun, RunRecord } from '../../src-main/runs/types.js';
import { writtenSettings } from '../../src-worker/analysis/choices.js';
import { labelledPoint } from '../../src-worker/analysis/setting-names.js';
import { withPoint } from '../../src-worker/analysis/sweep.js';
import type { AxisRange } from '../../src-worker/figures/figure.js';
import type { DocumentStore } from './document.js';
import type { Plan, PlanningStore } from './plans.js';
import type { ResultsStore } from './results.js';

export const MAX_PANELS = 6;

export interface SelectableRun {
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
  candidates: ComputedRef<SelectableRun[]>;
  /** In the order of choosing; the first two runs until there is a choice. A run that is gone has no stand-in. */
  chosen: ComputedRef<SelectableRun[]>;
  toggle(id: string): void;
  /** Makes the first two runs the choice, once the user has seen them. */
  keepDefault(): void;
  variable: ShallowRef<string | undefined>;
  /** It holds only for the whole span in which it was made. */
  zoom: ShallowRef<{ range: AxisRange; span: string } | undefined>;
}

/** Not by position or label, which both change when another scheme is removed. */
function identityOf(experimentId: string, plan: Plan | undefined, run: PlannedRun): string {
  const choice = plan?.experiment?.schemes[run.choice];
  const settings = choice && Object.entries(writtenSettings(choice)).sort();
  return JSON.stringify([experimentId, run.spec.scheme, settings, run.point]);
}

/** Old and new identity of each run whose settings were edited: it is gone, and a new one of its scheme has its place. */
function editedRuns(experimentId: string, before: Plan, after: Plan): [string, string][] {
  if (before === after || before.experiment?.schemes.length !== after.experiment?.schemes.length) return [];
  const placeOf = ({ choice, spec, point }: PlannedRun): string =>
    JSON.stringify([choice, spec.scheme, point]);
  const [earlier, later] = [before, after].map(
    (plan) => new Map(plan.runs.map((run) => [placeOf(run), identityOf(experimentId, plan, run)])),
  );
  const [known, kept] = [earlier, later].map((identities) => new Set(identities.values()));
  return [...earlier].flatMap(([place, identity]): [string, string][] => {
    const successor = later.get(place);
    return successor && !known.has(successor) && !kept.has(identity) ? [[identity, successor]] : [];
  });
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
      (plans.get(id)?.runs ?? []).flatMap((run): SelectableRun[] => {
        const { record, isStale } = shownRun(id, run);
        if (!record?.result.series.times.length || record.result.status === 'cancelled') return [];
        const mark = isStale ? ' (stale)' : record.result.status === 'failed' ? ' (failed)' : '';
        const name = withPoint(run.label, labelledPoint(run)) + mark;
        return [{ id: identityOf(id, plans.get(id), run), experimentId: id, experiment, name, record }];
      }),
    ),
  );

  const wanted = shallowRef<{ ids: string[]; experimentIds: string[] }>();
  /** A choice ends with the last of its experiments, as when another project is opened. */
  const choice = computed(() => {
    const { ids, experimentIds = [] } = wanted.value ?? {};
    return project.value.experiments.some(({ id }) => experimentIds.includes(id)) ? ids : undefined;
  });

  const chosen = computed(
    () =>
      choice.value?.flatMap((id) => candidates.value.find((run) => run.id === id) ?? []) ??
      candidates.value.slice(0, 2),
  );
  const chosenIds = (): string[] => chosen.value.map(({ id }) => id);

  function choose(ids: string[]): void {
    wanted.value = { ids, experimentIds: project.value.experiments.map(({ id }) => id) };
  }

  watch(
    () => new Map(plans),
    (after, before) => {
      if (!wanted.value) return;
      const edited = new Map(
        [...after].flatMap(([id, plan]) => editedRuns(id, before.get(id) ?? plan, plan)),
      );
      wanted.value = { ...wanted.value, ids: wanted.value.ids.map((id) => edited.get(id) ?? id) };
    },
  );

  function toggle(id: string): void {
    const ids = chosenIds();
    choose(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
  }

  function keepDefault(): void {
    if (!choice.value && chosen.value.length > 1) choose(chosenIds());
  }

  return { candidates, chosen, toggle, keepDefault, variable: shallowRef(), zoom: shallowRef() };
}
