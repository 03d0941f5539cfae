/** Keeps the window's project and the main process's copy in step. */
import { computed, nextTick, shallowRef, watch, type Ref } from 'vue';
import type { Events, Notice, ProjectAction, RecentProject } from '../../src-main/desktop/contract.js';
import type { Project } from '../../src-main/projects/types.js';
import { listen, type Bridge } from '../platform/bridge.js';
import type { DocumentStore } from './document.js';
import { runnable } from './edits.js';
import type { RunningStore } from './jobs.js';
import type { RunHistoryStore } from './last-runs.js';
import type { NavigationStore } from './navigation.js';
import type { NoticesStore } from './notices.js';
import type { OpenStore } from './open.js';
import type { PlanningStore } from './plans.js';
import type { ResultsStore } from './results.js';
import type { StoredResultsStore } from './stored-results.js';

export interface FileStore {
  /** Differs for each opening of a project. Unset until the first has arrived. */
  openingId: Ref<string | undefined>;
  projectState: Ref<Events['onProjectState']>;
  recentProjects: Ref<RecentProject[]>;
  actOnProject(action: ProjectAction): Promise<void>;
}

export function createFile(needs: {
  bridge: Bridge;
  running: RunningStore;
  runHistory: RunHistoryStore;
  planning: PlanningStore;
  results: ResultsStore;
  storedResults: StoredResultsStore;
  navigation: NavigationStore;
  notices: NoticesStore;
  document: DocumentStore;
  open: OpenStore;
}): FileStore {
  const { bridge } = needs;
  const { jobProblems, jobs, rejoinJobs } = needs.running;
  const { lastRuns } = needs.runHistory;
  const { clearPlans } = needs.planning;
  const { clearResults } = needs.results;
  const { loading, loadResults } = needs.storedResults;
  const { show } = needs.navigation;
  const { notify, notifyIfRefused } = needs.notices;
  const { project, replaceProject, mergeChange } = needs.document;
  const { openModel } = needs.open;

  const openingId = shallowRef<string>();
  /** Goes back with each update. It changes with every merge too. */
  let versionId: string | undefined;
  const projectState = shallowRef<Events['onProjectState']>({ name: '', isEdited: false });
  const recentProjects = shallowRef<RecentProject[]>([]);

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
    openingId.value = versionId = id;
    replaceProject(opened);
    show((opened.experiments.at(0) ?? opened.models.at(0))?.id);
    if (isFirst) void rejoinJobs();
    void loadResults(opened.experiments, () => openingId.value === id);
  }

  function merge({ id, before, project: merged }: Events['onMerge']): void {
    const opening = openingId.value;
    versionId = id;
    mergeChange(before, merged);
    // The other program may have computed results for any experiment.
    void loadResults(merged.experiments, () => openingId.value === opening);
  }

  function tell({ text, kind, lasts }: Notice): void {
    const about = openingId.value;
    const holds = (): boolean =>
      openingId.value === about && (lasts === 'whileOpen' || projectState.value.isEdited);
    notify(text, kind, lasts && holds);
  }

  async function actOnProject(action: ProjectAction): Promise<void> {
    // The last edit goes first.
    await nextTick();
    notifyIfRefused(await bridge.actOnProject(action));
  }

  listen(bridge, 'onProject', receive);
  listen(bridge, 'onMerge', merge);
  listen(bridge, 'onProjectState', (state) => (projectState.value = state));
  listen(bridge, 'onRecent', (recent) => (recentProjects.value = recent));
  listen(bridge, 'onModelFile', openModel);
  listen(bridge, 'onNotice', tell);
  watch(withLastRuns, async (next) => {
    if (versionId) notifyIfRefused(await bridge.updateProject(versionId, next));
  });
  void bridge.pageReady();

  return { openingId, projectState, recentProjects, actOnProject };
}
