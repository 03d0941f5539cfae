import { computed, shallowRef, type ComputedRef } from 'vue';
import { mergeProjects } from '../../src-main/projects/merge.js';
import type { Project, ProjectExperiment, ProjectModel } from '../../src-main/projects/types.js';
import type { NavigationStore } from './navigation.js';

const MAX_STEPS = 200;
/** Changes to one field that follow each other this closely are one step of Undo. */
const BURST_MS = 1000;

/** What Undo or Redo goes back to. */
interface Step {
  label: string;
  project: Project;
  shown?: string;
}

export interface DocumentStore {
  /** Plain data that is replaced and never changed, so that any part of it can cross IPC. */
  project: ComputedRef<Project>;
  itemWithId(id?: string): ProjectModel | ProjectExperiment | undefined;
  /**
   * The only way in which the project changes. `label` completes "Undid …", and `field` names what is typed in.
   * Successive changes under one symbol are one step of Undo, however slowly they come.
   */
  changeProject(label: string, change: (before: Project) => Project, field?: string | symbol): void;
  /** Each returns the label of the step, if there was one. */
  undo: () => string | undefined;
  redo: () => string | undefined;
  /** Begins anew, with no history. */
  replaceProject(next: Project): void;
  /** Takes in another program's change, in the history too, so that Undo never takes it back. */
  mergeChange(before: Project, after: Project): void;
}

/** The history of runs is kept apart, so that Undo leaves it alone. */
const withoutLastRuns = (project: Project): Project => ({
  ...project,
  experiments: project.experiments.map(({ lastRun: _, ...rest }) => rest),
});

export function createDocument(needs: { navigation: NavigationStore }): DocumentStore {
  const { show, shownId } = needs.navigation;

  const current = shallowRef<Project>({ models: [], experiments: [] });
  const past: Step[] = [];
  const future: Step[] = [];
  let burst: { field?: string | symbol; time: number } | undefined;
  let isSameAction = false;

  const project = computed(() => current.value);

  function itemWithId(id?: string): ProjectModel | ProjectExperiment | undefined {
    return [...current.value.models, ...current.value.experiments].find((item) => item.id === id);
  }

  function changeProject(label: string, change: (before: Project) => Project, field?: string | symbol): void {
    const before = current.value;
    const after = change(before);
    if (JSON.stringify(after) === JSON.stringify(before)) return;
    const time = performance.now();
    const continuesBurst =
      field !== undefined &&
      burst?.field === field &&
      (typeof field === 'symbol' || time - burst.time < BURST_MS);
    if (!isSameAction && !continuesBurst) past.push({ label, project: before, shown: shownId.value });
    if (past.length > MAX_STEPS) past.shift();
    future.length = 0;
    burst = { field, time };
    isSameAction = true;
    queueMicrotask(() => (isSameAction = false));
    current.value = after;
    // Typing that ends where it began leaves nothing to undo.
    if (continuesBurst && JSON.stringify(after) === JSON.stringify(past.at(-1)?.project)) {
      past.pop();
      burst = undefined;
    }
  }

  function travel(from: Step[], to: Step[]): string | undefined {
    const step = from.pop();
    if (!step) return undefined;
    to.push({ label: step.label, project: current.value, shown: shownId.value });
    burst = undefined;
    current.value = step.project;
    show(step.shown);
    return step.label;
  }

  const undo = (): string | undefined => travel(past, future);
  const redo = (): string | undefined => travel(future, past);

  function replaceProject(next: Project): void {
    past.length = future.length = 0;
    burst = undefined;
    current.value = withoutLastRuns(next);
  }

  function mergeChange(before: Project, after: Project): void {
    const merged = (own: Project): Project =>
      withoutLastRuns(mergeProjects(withoutLastRuns(before), own, withoutLastRuns(after), 'host').project);
    for (const step of [...past, ...future]) step.project = merged(step.project);
    current.value = merged(current.value);
    if (
      !itemWithId(shownId.value) &&
      [...before.models, ...before.experiments].some(({ id }) => id === shownId.value)
    )
      show(undefined);
  }

  return { project, itemWithId, changeProject, undo, redo, replaceProject, mergeChange };
}
