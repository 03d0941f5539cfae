import { computed, shallowRef } from 'vue';
import type { Project, ProjectExperiment, ProjectModel } from '../../src-main/projects/types.js';
import { show, shownId } from '../shell/navigation.js';

const MOST_STEPS = 200;
/** Changes to one field that follow each other this closely are one step of Undo. */
const BURST_MS = 1000;

/** What Undo or Redo goes back to. */
interface Step {
  label: string;
  project: Project;
  shown?: string;
}

const current = shallowRef<Project>({ models: [], experiments: [] });
const past: Step[] = [];
const future: Step[] = [];
let burst: { field?: string; time: number } | undefined;
let isSameAction = false;

/** Plain data that is replaced and never changed, so that any part of it can cross IPC. */
export const project = computed(() => current.value);

export function itemWithId(id?: string): ProjectModel | ProjectExperiment | undefined {
  return [...current.value.models, ...current.value.experiments].find((item) => item.id === id);
}

/** The only way in which the project changes. `label` completes "Undid …", and `field` names what is typed in. */
export function changeProject(label: string, change: (before: Project) => Project, field?: string): void {
  const before = current.value;
  const after = change(before);
  if (JSON.stringify(after) === JSON.stringify(before)) return;
  const time = performance.now();
  const continuesBurst = field !== undefined && burst?.field === field && time - burst.time < BURST_MS;
  if (!isSameAction && !continuesBurst) past.push({ label, project: before, shown: shownId.value });
  if (past.length > MOST_STEPS) past.shift();
  future.length = 0;
  burst = { field, time };
  isSameAction = true;
  queueMicrotask(() => (isSameAction = false));
  current.value = after;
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

/** Each returns the label of the step, if there was one. */
export const undo = (): string | undefined => travel(past, future);
export const redo = (): string | undefined => travel(future, past);

/** Begins anew, with no history. */
export function replaceProject(next: Project): void {
  past.length = future.length = 0;
  burst = undefined;
  current.value = next;
}
