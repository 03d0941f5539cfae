import { inject, type InjectionKey } from 'vue';
import type { Bridge } from '../platform/bridge.js';
import { createCatalogue, type CatalogueStore } from './catalogue.js';
import { createDocument, type DocumentStore } from './document.js';
import { createEdits, type EditsStore } from './edits.js';
import { createFile, type FileStore } from './file.js';
import { createRunning, type RunningStore } from './jobs.js';
import { createRunHistory, type RunHistoryStore } from './last-runs.js';
import { createMeasures, type MeasuresStore } from './measures.js';
import { createNavigation, type NavigationStore } from './navigation.js';
import { createNotices, type NoticesStore } from './notices.js';
import { createOpen, type OpenStore } from './open.js';
import { createOrganise, type OrganiseStore } from './organise.js';
import { createPlanning, type PlanningStore } from './plans.js';
import { createResults, type ResultsStore } from './results.js';
import { createSelection, type SelectionStore } from './selection.js';
import { createStoredResults, type StoredResultsStore } from './stored-results.js';
import { createTrials, type TrialsStore } from './trials.js';

/** All the state of one window. */
export interface WindowState {
  bridge: Bridge;
  navigation: NavigationStore;
  notices: NoticesStore;
  catalogue: CatalogueStore;
  document: DocumentStore;
  edits: EditsStore;
  runHistory: RunHistoryStore;
  planning: PlanningStore;
  results: ResultsStore;
  storedResults: StoredResultsStore;
  running: RunningStore;
  open: OpenStore;
  organise: OrganiseStore;
  measures: MeasuresStore;
  selection: SelectionStore;
  file: FileStore;
  trials: TrialsStore;
}

/** Each store is handed those that it needs, so none can depend on a later one. */
export function createWorkspace(bridge: Bridge): WindowState {
  const navigation = createNavigation();
  const notices = createNotices();
  const catalogue = createCatalogue({ bridge });
  const document = createDocument({ navigation });
  const edits = createEdits({ document });
  const runHistory = createRunHistory();
  const planning = createPlanning({ bridge, document });
  const results = createResults({ runHistory, planning });
  const storedResults = createStoredResults({ bridge, notices, runHistory, planning, results });
  const running = createRunning({ bridge, runHistory, planning, results, storedResults });
  const open = createOpen({ running, runHistory, navigation, notices, catalogue, document, edits });
  const organise = createOrganise({ running, runHistory, navigation, notices, document });
  const measures = createMeasures({ document, edits, navigation });
  const selection = createSelection({ document, results, planning });
  const file = createFile({
    bridge,
    running,
    runHistory,
    planning,
    results,
    storedResults,
    navigation,
    notices,
    document,
    open,
  });
  const trials = createTrials({ edits, file });
  return {
    bridge,
    navigation,
    notices,
    catalogue,
    document,
    edits,
    runHistory,
    planning,
    results,
    storedResults,
    running,
    open,
    organise,
    measures,
    selection,
    file,
    trials,
  };
}

export const WORKSPACE: InjectionKey<WindowState> = Symbol('workspace');

export function useWorkspace(): WindowState {
  const workspace = inject(WORKSPACE);
  if (!workspace) throw new Error('No workspace is provided to this component.');
  return workspace;
}
