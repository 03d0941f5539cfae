import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = resolve(fileURLToPath(new URL('..', import.meta.url)));

/** MGT_OUT_DIR lets several builds of one checkout live side by side. */
export const outDir = resolve(projectRoot, process.env.MGT_OUT_DIR || 'out');

export const cliPath = join(outDir, 'main', 'cli.js');

/** What Electron is told to open. The package's `main` only knows the default output folder. */
export const appPath = outDir === join(projectRoot, 'out') ? projectRoot : join(outDir, 'main', 'desktop.js');
