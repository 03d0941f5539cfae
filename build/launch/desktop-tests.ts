import { createRequire } from 'node:module';
import { hasCommand, run } from '../process.js';
import { findRuntime } from '../runtime/find.js';
import { DesktopUnavailable } from '../runtime/unavailable.js';
import { provideSystemPackages } from './system-packages.js';

const XVFB_COMMANDS = ['xvfb-run', 'Xvfb', 'xauth'];
const XVFB_OPTIONS = ['--auto-servernum', '--server-args=-screen 0 1920x1200x24'];

export type Outcome = 'passed' | 'failed' | 'skipped';

/** Runs Playwright on the built app. Xvfb is preferred even with a display, to keep windows off the desktop. */
export async function runDesktopTests(playwrightArgs: string[]): Promise<Outcome> {
  const useXvfb = process.platform === 'linux' && (!process.env.DISPLAY || XVFB_COMMANDS.every(hasCommand));
  try {
    const runtime = await findRuntime({ allowCopy: true });
    console.log(`Desktop tests run on the ${runtime.description}.`);
    provideSystemPackages(runtime.executable, useXvfb ? XVFB_COMMANDS : []);
  } catch (error) {
    if (!(error instanceof DesktopUnavailable)) throw error;
    console.error(`\nThe desktop tests cannot run. ${error.message}\n`);
    return 'skipped';
  }
  const playwright = [
    createRequire(import.meta.url).resolve('@playwright/test/cli'),
    'test',
    ...playwrightArgs,
  ];
  const code = useXvfb
    ? run('xvfb-run', [...XVFB_OPTIONS, process.execPath, ...playwright])
    : run(process.execPath, playwright);
  return code === 0 ? 'passed' : 'failed';
}
