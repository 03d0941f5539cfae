import { join, resolve } from 'node:path';
import { app, dialog } from 'electron';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import { EXAMPLES } from '../runs/examples.js';
import { planAsText } from '../runs/plan.js';
import { createMemoryStore } from '../runs/result-store.js';
import { Scheduler } from '../runs/scheduler.js';
import { STUDIES } from '../studies/studies.js';
import { declareAppProtocol, PAGE_URL, serveApp } from './app-protocol.js';
import { fileCalls } from './file-calls.js';
import { isOfKind, OPENABLE_FILES } from './file-dialogs.js';
import { describeError, emitterFor, serveCalls } from './ipc.js';
import { jobCalls } from './job-calls.js';
import { projectCalls } from './project-calls.js';
import { lockDown } from './security.js';
import { createWindow, showProgress } from './window.js';
import { ProjectWorkspace } from './workspace.js';

const built = (path: string): string => join(import.meta.dirname, '..', path);

function start(): ProjectWorkspace {
  serveApp(built('renderer'));
  const window = createWindow(built('preload/preload.cjs'));
  const page = window.webContents;
  const emit = emitterFor(page);
  const computed = createMemoryStore();
  const scheduler: Scheduler = new Scheduler({
    workerFile: built('main/worker.js'),
    store: {
      get: (key) => {
        // The project's own result goes first, so that Run never changes a time that has been seen.
        const kept = workspace.current.results.get(key);
        return kept?.engine === ENGINE_VERSION ? kept : computed.get(key);
      },
      set: (key, result) => computed.set(key, result),
    },
    onStatus(status) {
      emit('onStatus', status);
      showProgress(window, status);
    },
  });
  const workspace = new ProjectWorkspace(window, scheduler, emit);
  serveCalls(page, {
    listExamples: () => EXAMPLES,
    listStudies: () => STUDIES,
    checkModel: (problem) => scheduler.check(problem),
    reduceModel: (problem, order) => scheduler.reduce(problem, order),
    previewModel: (problem) => scheduler.preview(problem),
    mapErrors: (problem, axes) => scheduler.mapErrors(problem, axes),
    nullclines: (problem, view) => scheduler.nullclines(problem, view),
    slowManifold: (problem, view) => scheduler.manifold(problem, view),
    planExperiment: planAsText,
    ...fileCalls(window),
    ...jobCalls(scheduler, workspace, emit),
    ...projectCalls(workspace),
  });
  app.on('window-all-closed', () => void scheduler.close().finally(() => app.quit()));
  void page.loadURL(PAGE_URL);
  return workspace;
}

declareAppProtocol();
lockDown();
const started = app.whenReady().then(start);
started.catch((error) => {
  dialog.showErrorBox('MGT-HMM Studio could not start', describeError(error));
  app.exit(1);
});

const open = (path: string): void => void started.then((workspace) => workspace.open(resolve(path)));
process.argv.filter((arg) => !arg.startsWith('-') && isOfKind(arg, OPENABLE_FILES)).forEach(open);
app.on('open-file', (event, path) => {
  event.preventDefault();
  open(path);
});
