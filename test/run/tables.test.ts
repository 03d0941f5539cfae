import { Command } from 'commander';
import { expect, test } from 'vitest';
import { experimentFromOptions } from '../../src-main/cli/experiment-from-options.js';
import { addRunOptions } from '../../src-main/cli/run-options.js';
import { experimentSchema } from '../../src-main/projects/schema.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';
import { runCommands } from '../../src-worker/export/command.js';
import { schemeLook } from '../../src-worker/figures/look.js';
import { parseModel } from '../../src-worker/language/model.js';
import { offeredSchemes, schemeLabel, SCHEMES, settingNames } from '../../src-worker/run/schemes.js';
import { flagOf, SETTING_NAMES, SETTINGS } from '../../src-worker/run/settings.js';
import { run } from '../support/runs.js';

const text = "x' = -y\n0.001*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..1";
const offered = SCHEMES.flatMap(offeredSchemes);

test.each(SETTING_NAMES)('%s goes from its flag through a project to the result, and back', (name) => {
  const [value] = parseSweeps([{ name, values: SETTINGS[name].sweep }], [])[0].values;
  const scheme = offered.find((scheme) => settingNames(scheme, { micro: 'euler' }).includes(name));
  const flag = [flagOf(name), String(value)];
  const args = ['--scheme', scheme, '--micro', 'euler', ...flag];
  const options = addRunOptions(new Command()).parse(args, { from: 'user' }).opts();
  const experiment = experimentSchema.parse(
    experimentFromOptions({ text, model: parseModel(text) }, options, []),
  );
  const [{ spec }] = planExperiment(experiment);
  expect([run(text, scheme, spec.settings).settings[name]].flat()[0]).toBe(value);
  expect(runCommands(experiment, 'a.mgt')[0]).toContain(flag.join(' '));
});

test('each offered scheme has a label and a look of its own', () => {
  expect(new Set(offered.map(schemeLabel)).size).toBe(offered.length);
  expect(new Set(offered.map((scheme) => JSON.stringify(schemeLook(scheme)))).size).toBe(offered.length);
});

test.each(SCHEMES)('$name needs fast variables only if its row says so', (row) => {
  const solve = () => run("x' = -x\nx(0) = 1\ntime 0..1", offeredSchemes(row)[0]);
  if (row.needsFastVariables) expect(solve).toThrow('needs fast variables');
  else expect(solve().final.x).toBeCloseTo(Math.exp(-1), 5);
});
