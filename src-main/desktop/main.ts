import { join } from 'node:path';
import { app, dialog } from 'electron';
import { EXAMPLES } from '../runs/examples.js';
import { planExperiment } from '../runs/plan.js';
import { Scheduler } from '../runs/scheduler.js';
import { STUDIES } from '../studies/studies.js';
import { declareAppProtocol, PAGE_URL, serveApp } from './app-protocol.js';
import { fileCalls } from './file-calls.js';
import { describeError, emitterFor, serveCalls } from './ipc.js';
import { jobCalls } from './job-calls.js';
import { installMenu } from './menu.js';
import { lockDown } from './security.js';
import { createWindow } from './window.js';

const built = (path: string): string => join(import.meta.dirname, '..', path);

function start(): void {
  serveApp(built('renderer'));
  installMenu();
  const window = createWindow(built('preload/preload.cjs'));
  const page = window.webContents;
  const emit = emitterFor(page);
  const scheduler = new Scheduler({
    workerFile: built('main/worker.js'),
    onStatus: (status) => emit('onStatus', status),
  });
  serveCalls(page, {
    listExamples: () => EXAMPLES,
    listStudies: () => STUDIES,
    checkModel: (problem) => scheduler.check(problem),
    previewModel: (problem) => scheduler.preview(problem),
    slowManifold: (problem, view) => scheduler.manifold(problem, view),
    planExperiment,
    ...fileCalls(window),
    ...jobCalls(scheduler, emit),
  });
  app.on('window-all-closed', () => void scheduler.close().finally(() => app.quit()));
  void page.loadURL(PAGE_URL);
}

declareAppProtocol();
lockDown();
app
  .whenReady()
  .then(start)
  .catch((error) => {
    dialog.showErrorBox('MGT-HMM Studio could not start', describeError(error));
    app.exit(1);
  });
