/** The limits of docs/limits.md on files, graphs and experiments, each at its edge and just past it. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTextFile } from '../../src-main/files/text-file.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { Graph } from '../../src-worker/system/graph.js';
import { jacobianProgram } from '../../src-worker/system/jacobian.js';
import { MODEL_LIMITS } from '../../src-worker/base/limits.js';
import { validateRun } from '../../src-worker/run/validate.js';
import { ENZYME } from '../import/sbml-text.js';
import { lower } from '../language/evaluate.js';
import { run } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const model = "param a = 1\nx' = -a*x\nx(0) = 1\ntime 0..1";

test('a file of 32 MiB', async () => {
  const path = join(folder, 'large.xml');
  const write = (bytes) =>
    writeFileSync(path, ENZYME + '<!--'.padEnd(bytes - Buffer.byteLength(ENZYME) - 3, '.') + '-->');
  write(32 * 2 ** 20);
  expect(importSbml(await readTextFile(path))).toEqual(importSbml(ENZYME));
  write(32 * 2 ** 20 + 1);
  await expect(readTextFile(path)).rejects.toThrow(/limit of 32 MiB/);
});

test('400,000 operations', () => {
  const graph = new Graph();
  let node = graph.load({ array: 'state', slots: 0 });
  while (node.id + 1 < MODEL_LIMITS.operations) node = graph.apply('sin', node);
  expect(() => graph.apply('sin', node)).toThrow(/more than 400000 operations/);
});

test('20,000,000 terms in the Jacobian', () => {
  // The sum has n terms, and so has each of the n rows.
  const dense = (n) => lower(`index k = 1..${n}\nindex j = 1..${n}\nm = sum(j, x[j])\nx[k]' = -m`);
  const most = Math.floor(Math.sqrt(MODEL_LIMITS.terms + 0.25) - 0.5);
  expect(jacobianProgram(dense(most), 'all').pattern.columns.length).toBe(most ** 2);
  expect(() => jacobianProgram(dense(most + 1), 'all')).toThrow(/more than 20000000 entries/);
});

test('20,000,000 stored values', () => {
  const { values } = run({ model, samples: 2e7 }, 'rk8').series.columns[0];
  expect(values.length).toBe(2e7);
  expect(values[1e7]).toBeCloseTo(Math.exp(-0.5), 6);
  expect(() => run({ model, samples: 2e7 + 1 }, 'rk8')).toThrow(/20,000,000 stored values/);
});

test('60,000 runs, and 4 GB of samples', () => {
  const plan = (count, samples?) =>
    planExperiment({
      model,
      samples,
      schemes: [{ scheme: 'rk8' }],
      sweeps: [{ name: 'a', values: `1..2:${count}` }],
    });
  expect(plan(60_000)).toHaveLength(60_000);
  expect(() => plan(60_001)).toThrow(/60,000/);
  expect(plan(10, Math.floor(4e9 / 240))).toHaveLength(10);
  expect(() => plan(10, Math.ceil(4e9 / 240))).toThrow(/limit is 4 GB/);
});

test('10¹² steps', () => {
  const validate = (tEnd) => validateRun({ problem: { model, tEnd }, scheme: 'rk4', settings: { dt: 1 } });
  expect(validate(1e12).settings.dt).toBe(1);
  expect(() => validate(1e12 + 1)).toThrow(/Use a longer one/);
});
