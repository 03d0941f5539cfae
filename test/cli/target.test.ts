import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { planExperiment } from '../../src-main/runs/plan.js';
import { runCommands } from '../../src-worker/export/command.js';
import { exampleText } from '../language/evaluate.js';
import { commandLineIn, timesOf } from '../support/command-line.js';

const folder = mkdtempSync(join(tmpdir(), 'mgt-target-'));
afterAll(() => rmSync(folder, { recursive: true }));
const { cli, json } = commandLineIn(folder);
const RUN = 'run enzyme --scheme hmm0,radau --t-end 2';

test('a saved curve serves the project, and any other target', () => {
  const plain = json(`${RUN} --save kept.mgtproj`);
  expect(plain.targets).toBeUndefined();
  const first = json(`${RUN} --target 1e-7 --save kept.mgtproj`);
  expect(timesOf(first.runs)).toEqual(timesOf(plain.runs));
  expect(first.targets.map(({ status, setting }) => [status, setting])).toEqual([
    ['floor', 'dt'],
    ['reached', 'tol'],
  ]);
  const curvesOf = ({ targets }) => targets.map(({ curve }) => curve);
  expect(curvesOf(json('run kept.mgtproj'))).toEqual(curvesOf(first));
  const looser = json(`${RUN} --target 1e-4 --save kept.mgtproj`);
  expect(curvesOf(looser)).toEqual(curvesOf(first));
  expect(looser.targets[1].evaluations).toBeLessThan(first.targets[1].evaluations);
});

test('the table and the report compare at the target', () => {
  const { stdout } = cli(`${RUN} --target 1e-7 --report report.html`);
  expect(stdout).toMatch(/At a max error of 1e-7, radau takes [^]*not reached by hmm0 \(floor at/);
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('Cost at a max error of 1e-7');
});

test.each([
  ['--target 0', 'positive number'],
  ['--target small', 'positive number'],
  ['--target 1e-6 --no-reference', 'needs the reference'],
  ['--target 1e-6 --sweep tol=1e-3,1e-4', 'varies tol by itself'],
  ['--target 1e-6 --sweep eps=0.01..0.02:51', 'at most 100 runs'],
])('%s is refused', (flags, reason) => {
  expect(cli(`${RUN} ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});

test('a target changes no key, and is part of the copied command', () => {
  const experiment = { model: exampleText('enzyme'), schemes: [{ scheme: 'radau' }] };
  const [[plain], [aimed]] = [experiment, { ...experiment, target: 1e-7 }].map(planExperiment);
  expect([aimed.key, plain.curveKey]).toEqual([plain.key, undefined]);
  expect(runCommands({ ...experiment, target: 1e-7 }, 'enzyme')).toEqual([
    'mgt-hmm run enzyme --scheme radau --target 1e-7',
  ]);
});
