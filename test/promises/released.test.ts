// released/ holds what commit b2fb4ee answered and saved. Never record it anew: it stands for what users have.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { outDir } from '../../build/paths.js';
import { keysOf } from '../../src-main/projects/experiments.js';
import { readProject } from '../../src-main/projects/read-project.js';
import { commandLineIn, UNLESS_HUNG } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
cpSync(join(import.meta.dirname, 'released'), folder, { recursive: true });
renameSync(join(folder, 'saved.mgtproj'), join(folder, 'released.mgtproj'));
const { json } = commandLineIn(folder);
const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\n');
const recorded = (name) => linesOf(join(folder, name)).map((line) => JSON.parse(line));
const commands = recorded('commands.jsonl');

/** These hold their values. The others hold their types, since a later engine may take other steps. */
const FIXED = /\.(scheme|label|sweep|parameters|status|tStart|tEnd|slow\.\d+|against|name|role|is\w+Error)\b/;
/** Lists of these lengths follow from what was asked. */
const COUNTED = /\.(runs|orders|costRatios|columns|slow)$/;

function expectKept(now, then, path = '') {
  if (then === null) return expect(now, path).toBeDefined();
  expect([typeof now, Array.isArray(now), now === null], path).toEqual([
    typeof then,
    Array.isArray(then),
    false,
  ]);
  if (COUNTED.test(path) && Array.isArray(then)) expect(now, path).toHaveLength(then.length);
  if (typeof then === 'object') {
    const fields = Object.entries(Array.isArray(then) ? then.slice(0, now.length) : then);
    for (const [name, value] of fields) expectKept(now[name], value, `${path}.${name}`);
  } else if (FIXED.test(path)) expect(now, path).toBe(then);
  else if (/\.final\./.test(path)) expect(now, path).toBeCloseTo(then, 5);
}

test('the released commands give their exit codes, JSON fields, answers and keys', async () => {
  for (const { line, status, output } of commands) expectKept(json(line, status), output, line.split(' ')[0]);
  const [now, then] = await Promise.all(
    ['saved', 'released'].map((name) => readProject(join(folder, `${name}.mgtproj`))),
  );
  expect([...now.results.keys()].sort()).toEqual([...then.results.keys()].sort());
});

test('a project that the release saved opens whole, with the numbers that it printed', async () => {
  const { project, results, notices } = await readProject(join(folder, 'released.mgtproj'));
  expect([notices, project.models.length, project.experiments.length]).toEqual([[], 2, 3]);
  expect(keysOf(project)).toEqual(new Set(results.keys()));
  const printed = commands.filter(({ line }) => line.includes('--save')).flatMap(({ output }) => output.runs);
  expect(printed).toHaveLength(12);
  for (const { scheme, status, settings, final, cost } of printed)
    expect([...results.values()]).toContainEqual(
      expect.objectContaining({ scheme, status, settings, final, cost }),
    );
});

test('a program written against the released library gets its fields and answers', () => {
  const library = pathToFileURL(join(outDir, 'main/index.js')).href;
  const { stdout, stderr } = spawnSync(process.execPath, ['program.mjs', library], {
    cwd: folder,
    ...UNLESS_HUNG,
  });
  expect(stderr).toBe('');
  expectKept(JSON.parse(stdout), recorded('program.jsonl')[0]);
});

// test/package/surface.test.ts holds today's list to the product, and this holds it to the released one.
test('no released export, field of a type, flag or JSON field has left the surface', () => {
  const entriesOf = (path) => {
    let owner = '';
    return linesOf(path).flatMap((line) => {
      if (line.startsWith('exports: ')) return line.slice('exports: '.length).split(', ');
      const [, declared, command] =
        /^(?:export |declare )*(?:interface|type|class|function) (\w+)|^Usage: mgt-hmm (\S+)/.exec(line) ??
        [];
      // No program can name a type that is not exported, so only its fields count.
      if (declared ?? command)
        return (owner = command ?? (line.startsWith('export') ? declared : 'unexported'));
      const member = /^\s+(?:readonly )?(\w+\??):|^ {2}(?:-\w, )?(--[\w-]+)/.exec(line)?.slice(1).join('');
      return member ? `${owner} ${member}` : /^\w+\.\S+$/.test(line) ? line : [];
    });
  };
  const [now, then] = [join(import.meta.dirname, '../package'), folder].map((at) =>
    entriesOf(join(at, 'surface.txt')),
  );
  expect(then).toEqual(
    expect.arrayContaining(['solve', 'Problem tEnd?', 'run --layer-dt', 'run.runs[].error']),
  );
  expect(then.filter((entry) => !now.includes(entry))).toEqual([]);
});
