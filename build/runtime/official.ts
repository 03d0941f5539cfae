import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Runtime } from './choose.js';

const DOWNLOAD_LIMIT_MS = 10 * 60_000;

const require = createRequire(import.meta.url);
const packageFolder = dirname(require.resolve('electron/package.json'));

/** Looks at the files, because requiring `electron` would start the download. */
export function installedOfficial(): Runtime | undefined {
  const pathFile = join(packageFolder, 'path.txt');
  if (!existsSync(pathFile)) return undefined;
  const folder = join(packageFolder, 'dist');
  const executable = join(folder, readFileSync(pathFile, 'utf8'));
  if (!existsSync(executable)) return undefined;
  const { version } = require('electron/package.json') as { version: string };
  return { executable, folder, version, description: `official Electron ${version}`, isOfficial: true };
}

/** Electron's installer ignores every proxy unless it is told to look. npm's own setting counts too. */
export function downloadEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const names = [
    'HTTPS_PROXY',
    'https_proxy',
    'HTTP_PROXY',
    'http_proxy',
    'npm_config_https_proxy',
    'npm_config_proxy',
  ];
  const proxy = names.map((name) => env[name]).find(Boolean);
  return proxy ? { ...env, ELECTRON_GET_USE_PROXY: 'true', HTTPS_PROXY: proxy } : env;
}

export function downloadOfficial(): Runtime | undefined {
  console.error('Downloading the official Electron (once)…');
  const { status, stderr, error } = spawnSync(process.execPath, [join(packageFolder, 'install.js')], {
    encoding: 'utf8',
    env: downloadEnvironment(process.env),
    timeout: DOWNLOAD_LIMIT_MS,
  });
  if (status !== 0) console.error(`The download failed: ${error?.message ?? stderr.trim().split('\n')[0]}`);
  return installedOfficial();
}
