import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { diagnoseStartup, electronEnvironment } from '../../build/launch/decisions.js';
import { appPath } from '../../build/paths.js';
import { isRoot } from '../../build/process.js';
import { findRuntime } from '../../build/runtime/find.js';
import { answerDialogs } from './native.js';

export interface LaunchOptions {
  args?: string[];
  /** Pass an earlier launch's folder to test what survives a restart. */
  userData?: string;
  env?: Record<string, string>;
}

export interface LaunchedApp {
  app: ElectronApplication;
  page: Page;
  userData: string;
}

const temporaryFolders: string[] = [];
process.once('exit', () => {
  for (const folder of temporaryFolders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

function freshUserData(): string {
  const folder = mkdtempSync(join(tmpdir(), 'mgt-user-data-'));
  temporaryFolders.push(folder);
  return folder;
}

/** Starts the built app in real Electron. The caller closes it, which discards unsaved work. */
export async function launchApp(options: LaunchOptions = {}): Promise<LaunchedApp> {
  const { args = [], userData = freshUserData(), env = {} } = options;
  const runtime = await findRuntime({ allowCopy: true });
  // Playwright holds the app back until it has attached only when it asks the `electron` package for the path.
  if (!runtime.isOfficial) process.env.ELECTRON_OVERRIDE_DIST_PATH = runtime.folder;

  const app = await _electron
    .launch({
      args: [appPath, `--user-data-dir=${userData}`, ...args],
      env: electronEnvironment({ ...process.env, ...env }),
      chromiumSandbox: !isRoot,
    })
    .catch((cause: Error) => {
      const remedy = diagnoseStartup(cause.message, runtime.executable);
      throw remedy ? new Error(remedy, { cause }) : cause;
    });
  await answerDialogs(app, {});
  const page = await app.firstWindow();
  await page.waitForLoadState('domcontentloaded');
  return { app, page, userData };
}
