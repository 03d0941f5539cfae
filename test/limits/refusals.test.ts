import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { XPP_LIMITS } from '../../src-worker/import/xpp/limits.js';
import { MODEL_LIMITS } from '../../src-worker/base/limits.js';
import { cliPath } from '../support/built.js';
import { temporaryFolder } from '../support/temporary-folder.js';

/** Caps that a hang or a runaway would break, and that a slow machine would not. */
const [HEAP_MB, TIME_MS] = [768, 90_000];
const folder = temporaryFolder();
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const DECAY = "param a = 1, b = 1\nx' = -a*x";
const values = (count) => Array.from({ length: count }, (_, i) => i + 1).join();

test.each(
  [
    ['a large file', 'mgt', () => '#'.repeat(33 * 2 ** 20), /limit of 32 MiB/],
    ['a long text', 'mgt', () => "x' = 1\n".repeat(1e6), /at most 5000000 characters/],
    ['a long name', 'mgt', () => `x' = ${'a'.repeat(2e6)}\n${'b'.repeat(2e6)} = 1`, /name may have at most/],
    ['deep brackets', 'mgt', () => `x' = ${'('.repeat(1e5)}x`, /nest at most 200/],
    ['a long expression', 'mgt', () => `x' = x${'+x'.repeat(1e5)}`, /chain at most 1500/],
    ['many subscripts', 'mgt', () => `x[${values(1e5)}]' = 1`, /at most 1000 arguments/],
    ['recursion', 'mgt', () => "f(a) = g(a)\ng(a) = f(a)\nx' = f(x)", /cycle: f\(\) → g\(\) → f\(\)/],
    [
      'a long cycle',
      'mgt',
      () => `x' = q0\n${lines(5e4, (i) => `q${i} = q${(i + 1) % 5e4}`)}`,
      /… → q49999 → q0/,
    ],
    [
      'deep calls',
      'mgt',
      () => `x' = f0(x)\nf5000(a) = a\n${lines(5000, (i) => `f${i}(a) = f${i + 1}(a)`)}`,
      /nest too deeply/,
    ],
    [
      'calls that double',
      'mgt',
      () => `x' = f0(x)\nf60(a) = sin(a)\n${lines(60, (i) => `f${i}(a) = f${i + 1}(f${i + 1}(a))`)}`,
      /more than 400000 operations/,
    ],
    ['a large family', 'mgt', () => "index k = 1..1e12\nx[k]' = 1", /limit is 1000000/],
    [
      'many variables',
      'mgt',
      () => `index k = 1..1e6\n${lines(500, (i) => `x${i}[k]' = 1`)}`,
      /1000000 variables/,
    ],
    [
      'many quantities',
      'mgt',
      () => `index k = 1..1e6\nx' = 1\n${lines(500, (i) => `q${i}[k] = k*x`)}`,
      /3000000 variables and quantities/,
    ],
    ['a large sum', 'mgt', () => "index k = 1..1e12\nx' = sum(k, k)", /limit is 20000000/],
    [
      'many sums',
      'mgt',
      () => `index k = 1..19e6\nindex j = 1..2e6\nx' = sum(j, x) + sum(k, x)`,
      /all sums together/,
    ],
    ['a large array', 'ode', () => "x[1..999999999]'=1", /50000/],
    ['deep XML', 'xml', () => '<a>'.repeat(1e5), /nest at most 1000/],
    ['many elements', 'xml', () => `<sbml>${'<a/>'.repeat(1e6)}</sbml>`, /at most 500000 elements/],
    [
      'an XML entity',
      'xml',
      () => '<!DOCTYPE a [<!ENTITY b SYSTEM "other.txt">]><sbml>&b;</sbml>',
      /entities/,
    ],
    [
      'many runs',
      'mgt',
      () => DECAY,
      /at most 60,000 runs/,
      ['--sweep', `a=${values(250)}`, '--sweep', `b=${values(250)}`],
    ],
    ['many samples', 'mgt', () => DECAY, /20,000,000 stored values/, ['--samples', '1000000000']],
    [
      'large results',
      'mgt',
      () => DECAY,
      /limit is 4 GB/,
      ['--samples', '10000000', '--sweep', `a=${values(99)}`],
    ],
    ['many steps', 'mgt', () => DECAY, /steps\. Use a longer one/, ['--scheme', 'rk4', '--dt', '1e-15']],
  ].map(([what, extension, content, cause, flags = []]) => ({ what, extension, content, cause, flags })),
)(
  'refuses $what briefly, under a cap on memory and time',
  ({ extension, content, cause, flags }) => {
    const path = join(folder, `model.${extension}`);
    writeFileSync(path, content());
    const args = [`--max-old-space-size=${HEAP_MB}`, cliPath, 'run', path, ...flags];
    const { status, stderr } = spawnSync(process.execPath, args, {
      encoding: 'utf8',
      timeout: TIME_MS,
      killSignal: 'SIGKILL',
    });
    expect(stderr).toMatch(cause);
    expect(stderr.length).toBeLessThan(600);
    expect(status).toBe(2);
  },
  2 * TIME_MS,
);

test('the manual states the limits of a model and of an .ode file', () => {
  const manual = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8');
  for (const limit of [MODEL_LIMITS, XPP_LIMITS].flatMap(Object.values))
    expect(manual).toContain(`| ${limit.toLocaleString('en')} `);
});
