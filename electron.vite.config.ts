import { existsSync } from 'node:fs';
import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';
import { cliPath, outDir, projectRoot } from './build/paths.js';

// Electron 33, the oldest runtime that the app supports.
const NODE_TARGET = 'node20.18';
const CHROME_TARGET = 'chrome130';

const source = (path: string): string => join(projectRoot, path);

const nodeEntries = {
  cli: source('src-main/cli/main.ts'),
  worker: source('src-worker/worker.ts'),
  index: source('src-worker/index.ts'),
};

const executableCli: Plugin = {
  name: 'executable-cli',
  renderChunk: (code, chunk) =>
    chunk.fileName === 'cli.js' && !code.startsWith('#!') ? `#!/usr/bin/env node\n${code}` : null,
  writeBundle: () => chmod(cliPath, 0o755),
};

export default defineConfig(({ mode }) => {
  const withDesktop = mode !== 'cli';
  // `npx mgt-hmm` in the checkout builds the command anew, which must not break a window that is built.
  const withDesktopEntry = withDesktop || existsSync(join(outDir, 'renderer'));
  const main = {
    plugins: [executableCli],
    build: {
      target: NODE_TARGET,
      outDir: join(outDir, 'main'),
      emptyOutDir: true,
      rolldownOptions: {
        input: withDesktopEntry
          ? { ...nodeEntries, desktop: source('src-main/desktop/main.ts') }
          : nodeEntries,
        preserveEntrySignatures: 'exports-only' as const,
        // Chunks sit beside the entries, so that any of them finds ./worker.js.
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  };
  if (!withDesktop) return { main };

  return {
    main,
    preload: {
      build: {
        target: NODE_TARGET,
        outDir: join(outDir, 'preload'),
        // A sandboxed preload is one CommonJS file that can require nothing but Electron.
        externalizeDeps: false,
        rolldownOptions: {
          input: { preload: source('src-main/desktop/preload.ts') },
          output: { format: 'cjs', entryFileNames: '[name].cjs' },
        },
      },
    },
    renderer: {
      root: source('src-renderer'),
      plugins: [vue()],
      build: {
        target: CHROME_TARGET,
        outDir: join(outDir, 'renderer'),
        emptyOutDir: true,
        minify: true,
        // ECharts is one chunk of about 500 kB, read from disk with the first chart.
        chunkSizeWarningLimit: 800,
        // Inlined assets are data: URLs, which a strict content policy refuses.
        assetsInlineLimit: 0,
        rolldownOptions: { input: source('src-renderer/index.html') },
      },
    },
  };
});
