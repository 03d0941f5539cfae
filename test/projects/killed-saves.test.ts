import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { build } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { BLANK_PROJECT, withExperiment } from '../../src-main/projects/experiments.js';
import { readProject } from '../../src-main/projects/read-project.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { exampleText } from '../language/evaluate.js';
import { recordsOf } from '../support/experiments.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const KILLS = 200;
/** Projects that are saved side by side, to use the time in which a process starts. */
const LANES = 4;

const bundle = temporaryFolder();
const schemes = ['hmm0', 'hmm1', 'hmm0+1', 'radau'].map((scheme) => ({ scheme }));
const experiment = { model: exampleText('enzyme'), samples: 4000, repeat: 0, schemes };
const project = withExperiment(BLANK_PROJECT, 'Study', experiment);

// One file starts several times faster than the modules that it is made of.
beforeAll(() =>
  build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: join(import.meta.dirname, 'saver.ts'),
      outDir: bundle,
      rolldownOptions: { output: { entryFileNames: 'saver.mjs' } },
    },
  }),
);

async function newProject(folder) {
  const path = join(folder, 'study.mgtproj');
  const results = new Map(recordsOf(experiment).map(({ key, result }) => [key, result]));
  await writeProject(path, { project, results }, 'absent');
  return { path, saved: (await readProject(path)).results };
}

/** The lines that a process reported as saved. `onSave` hears how long each save took. */
async function runSaver(path, name, saves, onSave = () => {}) {
  const child = spawn(process.execPath, [join(bundle, 'saver.mjs'), path, name, saves], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const reported = [];
  createInterface(child.stdout).on('line', (text) => {
    const [line, milliseconds] = text.split(' ');
    reported.push(line);
    onSave(child, Number(milliseconds));
  });
  const [status, signal] = await once(child, 'close');
  return { reported, end: signal ?? status };
}

async function linesOfWhole({ path, saved }) {
  const { project, results, notices } = await readProject(path);
  expect([notices, results.size, isDeepStrictEqual(results, saved)]).toEqual([[], 4, true]);
  return project.experiments[0].notes.split('\n').slice(0, -1);
}

const laneFolders = Array.from({ length: LANES }, temporaryFolder);

test(
  `${KILLS} kills at random moments of a save lose nothing that was saved`,
  { timeout: 600_000 },
  async () => {
    const moments = fc.sample(fc.noBias(fc.nat(999)), { seed: 7, numRuns: KILLS }).entries();
    async function killRest(folder) {
      const file = await newProject(folder);
      const lock = `${file.path}.lock`;
      let lines = [];
      for (const [name, thousandths] of moments) {
        // Spares the next process the wait for the lock to expire.
        if (existsSync(lock)) utimesSync(lock, 0, 0);
        // One save follows another without a pause, so any moment lies in one.
        const { reported, end } = await runSaver(file.path, name, Infinity, (child, milliseconds) =>
          setTimeout((milliseconds * thousandths) / 1000).then(() => child.kill('SIGKILL')),
        );
        const promised = [...lines, ...reported];
        lines = await linesOfWhole(file);
        expect([end, lines.slice(0, promised.length)]).toEqual(['SIGKILL', promised]);
      }
    }
    await Promise.all(laneFolders.map(killRest));
    // A draft is left only by a kill between its first byte and its rename.
    const drafts = laneFolders.flatMap((folder) =>
      readdirSync(folder).filter((name) => name.includes('.draft-')),
    );
    expect(drafts.length).toBeGreaterThan(KILLS / 4);
  },
);

const sharedFolder = temporaryFolder();

test('processes that race to save one project keep every change, past the lock of a killed one', async () => {
  const file = await newProject(sharedFolder);
  mkdirSync(`${file.path}.lock`);
  const savers = await Promise.all(['a', 'b', 'c'].map((name) => runSaver(file.path, name, 20)));
  expect(savers.map(({ end }) => end)).toEqual([0, 0, 0]);
  expect((await linesOfWhole(file)).sort()).toEqual(savers.flatMap(({ reported }) => reported).sort());
});
