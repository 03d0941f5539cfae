import { expect, test, vi } from 'vitest';
import { runKey } from '../../src-main/runs/keys.js';
import { planExperiment } from '../../src-main/runs/plan.js';
import { solve } from '../../src-worker/index.js';
import { Pass } from '../../src-worker/run/pass.js';
import { commandLineIn } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

// These commands time their runs as a user's do.
vi.stubEnv('MGT_SKIP_TIMING', '');

const { cli, json } = commandLineIn(temporaryFolder());
const model = "param a = 1\nx' = -a*y\n0.01*y' = x - y\nx(0) = 1\ny(0) = 1\ntime 0..1";

test('the library repeats a solve only when asked', () => {
  const passes = vi.spyOn(Pass.prototype, 'costOverTime');
  solve({ model }, { scheme: 'hmm0' });
  expect(passes).toHaveBeenCalledTimes(1);
  solve({ model }, { scheme: 'hmm0', repeat: 3 });
  expect(passes.mock.calls.length).toBeGreaterThanOrEqual(1 + 1 + 3);
});

test.each([
  [100, undefined, undefined],
  [101, undefined, true],
  [101, 1, undefined],
])('of %i runs with repeat %s, timedOnce is %s, and no key changes', (count, repeat, expected) => {
  const sweeps = [{ name: 'a', values: `1..2:${count}` }];
  const runs = planExperiment({ model, schemes: [{ scheme: 'auto' }], sweeps, repeat });
  expect(new Set(runs.map(({ spec }) => spec.timedOnce))).toEqual(new Set([expected]));
  for (const { key, spec } of runs) expect(key).toBe(runKey({ ...spec, timedOnce: undefined }));
});

test('a run that was timed once says so, also where a small experiment reuses it', () => {
  const flags = '--scheme radau --t-end 1 --samples 2 --no-reference --save a.mgtproj';
  expect(cli(`run enzyme --sweep c=1..2:101 ${flags}`).stdout).toContain('Each run was timed once');
  expect(cli(`run enzyme --sweep c=1,3 ${flags}`).stdout).toContain('1 of the runs was timed once');
  expect(json(`run enzyme --sweep c=1,3 ${flags}`).runs.map(({ timedOnce }) => timedOnce)).toEqual([
    true,
    false,
  ]);
});

test('a pilot solve is shown apart, where there is one', () => {
  const line = 'run enzyme --scheme hmm0,rk4,radau --t-end 1 --dt 0.001 --no-reference --save b.mgtproj';
  expect(cli(line).stdout).toMatch(/Times leave out the pilot solve .* took [\d.]+ \S*s\./);
  const [withPilot, ...others] = json(line).runs.map(({ pilotSeconds }) => pilotSeconds);
  expect([withPilot > 0, others]).toEqual([true, [null, null]]);
  expect(solve({ model }, { scheme: 'rk4' }).pilotSeconds).toBeGreaterThan(0);
});
