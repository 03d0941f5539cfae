import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { projectRoot } from './paths.js';

export const isRoot = process.getuid?.() === 0;

/** Runs a command on this terminal and gives its exit code. */
export function run(command: string, args: string[], options: SpawnSyncOptions = {}): number {
  const result = spawnSync(command, args, { cwd: projectRoot, stdio: 'inherit', ...options });
  if (result.error) console.error(`Cannot run ${command}: ${result.error.message}`);
  return result.status ?? 1;
}

/** Calls the npm that started this script through Node, because on Windows `npm` needs a shell. */
export function npm(args: string[], options?: SpawnSyncOptions): number {
  const entry = process.env.npm_execpath;
  return entry?.endsWith('.js')
    ? run(process.execPath, [entry, ...args], options)
    : run('npm', args, options);
}

export function npmScript(name: string): number {
  return npm(['run', '--silent', name]);
}

export function hasCommand(name: string): boolean {
  return spawnSync('sh', ['-c', 'command -v "$0"', name], { stdio: 'ignore' }).status === 0;
}
