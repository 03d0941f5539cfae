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

export function downloadOfficial(): Runtime | undefined {
  console.error('Downloading the official Electron (once)…');
  const { status, stderr, error } = spawnSync(process.execPath, [join(packageFolder, 'install.js')], {
    encoding: 'utf8',
    timeout: DOWNLOAD_LIMIT_MS,
  });
  if (status !== 0) console.error(`The download failed: ${error?.message ?? stderr.trim().split('\n')[0]}`);
  return installedOfficial();
}
