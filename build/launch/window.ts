import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appPath } from '../paths.js';
import { isRoot } from '../process.js';
import { DesktopUnavailable } from '../runtime/unavailable.js';
import { diagnoseStartup, electronEnvironment } from './decisions.js';

const STARTUP_OUTPUT_LIMIT = 16_384;

/** Runs the app until it is closed, and gives its exit code. */
export async function openWindow(executable: string, args: string[]): Promise<number> {
  // Chromium refuses to start its sandbox as root.
  const electron = spawn(executable, [...(isRoot ? ['--no-sandbox'] : []), appPath, ...args], {
    // npm moves to the package's folder; a file among the arguments is relative to where the user was.
    cwd: process.env.INIT_CWD,
    env: electronEnvironment(process.env),
    stdio: ['inherit', 'inherit', 'pipe'],
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => electron.kill(signal));

  let startupOutput = '';
  electron.stderr.on('data', (chunk: Buffer) => {
    process.stderr.write(chunk);
    if (startupOutput.length < STARTUP_OUTPUT_LIMIT) startupOutput += chunk.toString();
  });
  const [code] = (await once(electron, 'close')) as [number | null];
  const remedy = code === 0 ? undefined : diagnoseStartup(startupOutput, executable);
  if (remedy) throw new DesktopUnavailable(remedy);
  return code ?? 1;
}
