import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readProject } from '../../src-main/projects/read-project.js';
import { decodeResult, encodeResult } from '../../src-main/projects/result-entry.js';
import { writeProject } from '../../src-main/projects/write-project.js';
import { run } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const path = join(temporaryFolder(), 'any.mgtproj');

const HOSTILE = [
  ...['__proto__', 'constructor', 'toJSON', '<script>alert(1)</script>', '=1+1', '../../a', '"\\'],
  ...['\0', '\r\n', '\uFEFF', '\u2028', '\uD800', 'PK\x05\x06', 'Ã©', '🧪', ' '],
];
const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...HOSTILE), fc.string({ unit: 'binary' })),
  maxLength: 3,
});
// JSON has one zero.
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const few = (item) => fc.array(item, { maxLength: 3 });
const byName = (value) =>
  few(fc.tuple(fc.oneof(text, fc.constantFrom(...HOSTILE)), value)).map(Object.fromEntries);
const record = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });

const expression = fc.oneof(finite, text);
const settings = record({}, { dt: expression, ratio: few(finite), micro: text, tol: expression });
const schemes = few(record({ scheme: text }, { settings }));
const setUp = {
  parameters: byName(finite),
  fast: few(text),
  tEnd: expression,
  samples: finite,
  store: few(text),
  logTime: fc.boolean(),
  sweeps: few(record({ name: text, values: text })),
  study: text,
  reference: fc.boolean(),
  repeat: finite,
};
const experiment = record(
  { id: text, name: text, notes: text, modelId: text, schemes },
  { ...setUp, lastRun: record({ model: text, schemes }, setUp) },
);
const anyProject = record({
  models: few(record({ id: text, name: text, text })),
  experiments: few(experiment),
});

test('any project reopens as it was saved, however unfinished or oddly named', () =>
  fc.assert(
    fc.asyncProperty(anyProject, async (project) => {
      await writeProject(path, { project, results: new Map() }, 'anything');
      const opened = await readProject(path);
      expect([opened.project, opened.notices]).toEqual([project, []]);
    }),
    { seed: 7, numRuns: 100 },
  ));

test('any result is read back with every name and sample', () => {
  const solved = run("x' = -x\nx(0) = 1\ntime 0..1", 'rk8');
  const doubles = fc.float64Array({ minLength: 3, maxLength: 3 });
  const column = record({
    name: text,
    role: fc.constant('slow'),
    values: doubles,
    low: doubles,
    high: doubles,
  });
  const changes = record({
    parameters: byName(finite),
    final: byName(fc.oneof(finite, fc.constant(NaN))),
    slow: few(text),
    warnings: few(record({ kind: fc.constant('model'), cause: text, remedy: text }, { time: finite })),
    series: record({ times: doubles, columns: few(column), cost: fc.constant(solved.series.cost) }),
  });
  fc.assert(
    fc.property(changes, (changed) => {
      const result = { ...solved, ...changed };
      expect(decodeResult(encodeResult(result))).toEqual(result);
    }),
    { seed: 7 },
  );
});
