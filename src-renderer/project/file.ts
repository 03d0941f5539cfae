/** Keeps the window's project and the main process's copy in step. */
import { computed, nextTick, shallowRef, watch } from 'vue';
import type { Events, ProjectAction, RecentProject } from '../../src-main/desktop/contract.js';
import type { Project } from '../../src-main/projects/types.js';
import { jobProblems, jobs, rejoinJobs } from '../runs/jobs.js';
import { lastRuns } from '../runs/last-runs.js';
import { clearPlans } from '../runs/plans.js';
import { clearResults } from '../runs/results.js';
import { loading, loadResults } from '../runs/stored-results.js';
import { listen, studio } from '../shell/bridge.js';
import { show } from '../shell/navigation.js';
import { notify, notifyIfRefused } from '../shell/notify.js';
import { project, replaceProject } from './document.js';
import { runnable } from './edits.js';
import { openModel } from './open.js';

/** Differs for each opening of a project. Unset until the first has arrived. */
export const openingId = shallowRef<string>();
export const projectState = shallowRef<Events['onProjectState']>({ name: '', isEdited: false });
export const recentProjects = shallowRef<RecentProject[]>([]);

const withLastRuns = computed<Project>(() => ({
  ...project.value,
  experiments: project.value.experiments.map((experiment) => {
    const lastRun = lastRuns.get(experiment.id)?.experiment;
    const isEdited =
      lastRun && JSON.stringify(lastRun) !== JSON.stringify(runnable(project.value, experiment));
    return isEdited ? { ...experiment, lastRun } : experiment;
  }),
}));

function receive({ id, project: opened }: Events['onProject']): void {
  const isFirst = openingId.value === undefined;
  for (const state of [jobs, jobProblems, lastRuns, loading]) state.clear();
  clearPlans();
  clearResults();
  openingId.value = id;
  replaceProject({ ...opened, experiments: opened.experiments.map(({ lastRun: _, ...rest }) => rest) });
  show((opened.experiments.at(0) ?? opened.models.at(0))?.id);
  if (isFirst) void rejoinJobs();
  void loadResults(opened.experiments, () => openingId.value === id);
}

export async function actOnProject(action: ProjectAction): Promise<void> {
  // Some fields hand over their text only when they lose the focus.
  const focused = document.activeElement;
  if (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement) {
    focused.dispatchEvent(new Event('change', { bubbles: true }));
  }
  await nextTick();
  notifyIfRefused(await studio.actOnProject(action));
}

export function useProjectFile(): void {
  listen('onProject', receive);
  listen('onProjectState', (state) => (projectState.value = state));
  listen('onRecent', (recent) => (recentProjects.value = recent));
  listen('onModelFile', openModel);
  listen('onNotice', ({ text, kind }) => notify(text, kind));
  watch(withLastRuns, async (next) => {
    if (openingId.value) notifyIfRefused(await studio.updateProject(openingId.value, next));
  });
  void studio.pageReady();
}
