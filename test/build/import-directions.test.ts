import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../../build/paths.js';

const exported = 'export const value = 1; export type Shape = number;';
const component = (script) => `<script setup lang="ts">${script}</script><template><p /></template>`;

const allowed = {
  'src-worker/language/parse.ts': exported,
  'src-worker/solvers/step.ts': exported,
  'src-worker/worker.ts': "import 'node:worker_threads'; import 'piscina';",
  'src-main/runs/pool.ts': `import '../../src-worker/solvers/step.js'; ${exported}`,
  'src-main/desktop/main.ts': "import 'electron'; import '../runs/pool.js';",
  'src-renderer/parse.ts': "import '../src-worker/language/parse.js';",
  'src-renderer/Types.vue': component("import type { Shape } from '../src-main/runs/pool.js';"),
  'src-renderer/shapes.ts': "import type { Shape } from '../src-worker/solvers/step.js';",
  'src-renderer/state/plans.ts': exported,
  'src-renderer/results/rows.ts': `import '../state/plans.js'; ${exported}`,
  'src-renderer/shell/commands.ts': "import '../results/rows.js';",
};

const forbidden = [
  ['engine-stands-alone', 'src-worker/up.ts', "import type { Shape } from '../src-main/runs/pool.js';"],
  ['engine-without-node', 'src-worker/files.ts', "import 'node:fs';"],
  ['engine-without-hosts', 'src-worker/threads.ts', "import 'piscina';"],
  ['electron-in-desktop-only', 'src-main/cli/dialog.ts', "import 'electron';"],
  ['main-without-desktop', 'src-main/cli/window.ts', "import '../desktop/main.js';"],
  ['main-without-renderer', 'src-main/page.ts', "import '../src-renderer/parse.js';"],
  ['renderer-main-types-only', 'src-renderer/Pool.vue', component("import '../src-main/runs/pool.js';")],
  ['renderer-light-engine-only', 'src-renderer/solve.ts', "import '../src-worker/solvers/step.js';"],
  ['renderer-without-node', 'src-renderer/files.ts', "import 'node:fs';"],
  ['renderer-layers', 'src-renderer/platform/up.ts', "import '../state/plans.js';"],
  ['renderer-layers', 'src-renderer/state/up.ts', "import type { Shape } from '../results/rows.js';"],
  ['renderer-layers', 'src-renderer/results/up.ts', "import '../shell/commands.js';"],
  ['no-cycles', 'src-renderer/state/loop.ts', "import type { Shape } from './loop.js';"],
  ['resolvable', 'src-main/lost.ts', "import './nowhere.js';"],
];

function check(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'mgt-imports-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  symlinkSync(join(projectRoot, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  for (const [path, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const cruiser = join(projectRoot, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
  const config = join(projectRoot, '.dependency-cruiser.js');
  const args = [cruiser, '--config', config, 'src-worker', 'src-main', 'src-renderer'];
  return spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } });
}

test('imports in the allowed directions pass', () => {
  const { status, stdout } = check(allowed);
  expect(stdout).toContain('no dependency violations');
  expect(status).toBe(0);
});

test('each rule catches an import that breaks it', () => {
  const broken = Object.fromEntries(forbidden.map(([, path, text]) => [path, text]));
  const { status, stdout } = check({ ...allowed, ...broken });
  for (const [rule, path] of forbidden) expect(stdout).toContain(`${rule}: ${path}`);
  expect(status).toBe(forbidden.length);
});
