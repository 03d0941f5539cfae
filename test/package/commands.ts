import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Without what `npm test` tells its children about this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(MGT_OUT_DIR$|GIT_(DIR|INDEX_FILE|WORK_TREE)$|npm_package_|npm_config_local_prefix$|FORCE_COLOR$)/.test(
        name,
      ),
  ),
);

export async function output(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const node = (cwd: string, ...args: string[]) => output(cwd, process.execPath, ...args);

export function npm(cwd: string, ...args: string[]) {
  const entry = process.env.npm_execpath;
  return entry?.endsWith('npm-cli.js') ? node(cwd, entry, ...args) : output(cwd, 'npm', ...args);
}
