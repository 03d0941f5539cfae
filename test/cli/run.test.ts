import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const MODELS = {
  // Kaps's problem: x = exp(-t) and y = exp(-2t) for every eps.
  'kaps.mgt': "param eps = 0.01\nx' = y - x - x^2\neps*y' = x^2 - y - 2*eps*y\nx(0) = 1\ny(0) = 1\ntime 0..1",
  'blow-up.mgt': "x' = x^2\nx(0) = 1\ntime 0..2",
  'misspelt.mgt': "param rate = 1\nx' = -rat*x\nx(0) = 1\ntime 0..1",
  'no-start.mgt': "param eps = 0.01\nx' = -y\neps*y' = x - y\nx(0) = 1\ntime 0..1",
  'wide.mgt': "index k = 1..100\nx[k]' = -x[k]/k\nx[k](0) = 1\ntime 0..1",
};
for (const [name, text] of Object.entries(MODELS)) writeFileSync(join(folder, name), text);

const cli = (line) =>
  spawnSync(process.execPath, [cliPath, ...line.split(' ')], {
    cwd: folder,
    ...UNLESS_HUNG,
  });
function json(line, exitCode = 0) {
  const { status, stdout, stderr } = cli(`run ${line} --json`);
  expect(status, stderr).toBe(exitCode);
  return JSON.parse(stdout).runs;
}

describe('--json', () => {
  test('gives each scheme its true error, its cost and its settings', () => {
    const runs = json('kaps.mgt --scheme hmm0,hmm0+1,hmm1,hmm1+1,radau');
    expect(runs.map(({ scheme }) => scheme)).toEqual(['hmm0', 'hmm0+1', 'hmm1', 'hmm1+1', 'radau']);
    for (const run of runs) {
      expect(run).toMatchObject({ status: 'ok', parameters: { eps: 0.01 }, tEnd: 1, warnings: [] });
      expect(Object.keys(run.final)).toEqual(['x', 'y']);
      expect(run.error).toBeCloseTo(Math.abs(run.final.x - Math.exp(-1)), 11);
      expect(run.referenceUncertainty).toBeLessThan(1e-10);
      expect(run.cost.seconds).toBeGreaterThan(0);
    }
  });

  test('flags reach the run, and may be expressions', () => {
    const flags =
      '--set eps=1/200 --t-end 400*eps --dt 2*eps --ratio 2,3 --degree 2 --eta 1e-4 --no-reference';
    const [run] = json(`kaps.mgt --scheme hmm0+2 ${flags} --repeat 2 --threads 1`);
    expect(run).toMatchObject({
      parameters: { eps: 0.005 },
      tEnd: 2,
      error: null,
      errorBelowReference: false,
    });
    expect(run.settings).toMatchObject({ dt: 0.01, ratio: [2, 3], eta: 1e-4 });
    expect(run.final.x).toBeCloseTo(Math.exp(-2), 4);
  });

  test('with no scheme named, auto runs and says what it did', () => {
    const [run, ...others] = json('kaps.mgt --store x');
    expect([run.scheme, others, run.warnings]).toEqual(['auto', [], []]);
    expect(run.final.y).toBeCloseTo(Math.exp(-2), 8);
    expect(run.reduction.message).toMatch(/^auto was reduced for \d+ % of the time/);
  });

  test('a long sweep says in one line what auto did', () => {
    const { stdout } = cli('run enzyme --scheme auto --no-reference --sweep eps=0.001..0.03:101');
    expect(stdout.match(/.*was reduced.*/g)).toEqual([
      expect.stringMatching(/^auto was reduced for .+ to .+ of the time/),
    ]);
  });

  test('a failed run exits with 1, and says when and why', () => {
    const runs = json('blow-up.mgt', 1);
    expect(runs).toMatchObject([{ scheme: 'auto', status: 'failed', error: null }]);
    expect(Number(/^At t = (\S+): .+\.$/.exec(runs[0].message)[1])).toBeCloseTo(1, 2);
  });

  test('more than a pipe holds arrives whole', () => {
    const runs = json(`wide.mgt --no-reference --scheme ${Array(100).fill('radau')}`);
    expect(JSON.stringify(runs).length).toBeGreaterThan(2 ** 17);
    expect(runs[99].final['x[100]']).toBeCloseTo(Math.exp(-0.01), 6);
  });
});

test('the table of an example has aligned rows, and nothing goes to standard error', () => {
  const { status, stdout, stderr } = cli('run chua --scheme hmm0,hmm0+1 --t-end 10');
  expect([status, stderr]).toEqual([0, '']);
  const rows = stdout.split('\n\n')[1].split('\n');
  expect(rows[2]).toMatch(/^hmm0\+1 +ok( +\d\.\de-\d+){2} +~?[\d.]+ [µm]?s /);
  expect(new Set(rows.map((row) => row.length)).size).toBe(1);
});

test('--csv holds a row for each scheme and sample', () => {
  expect(cli('run kaps.mgt --scheme hmm1,radau --samples 11 --csv out.csv').status).toBe(0);
  const text = readFileSync(join(folder, 'out.csv'), 'utf8');
  const { data } = Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true });
  expect(data).toHaveLength(22);
  for (const { t, x, error } of data) expect(error).toBeCloseTo(Math.abs(x - Math.exp(-t)), 9);
});

test.each(['--scheme hmm0,radau', '--scheme hmm0 --json'])(
  "a model's warning is said once with %s",
  (flags) => {
    const { stdout, stderr } = cli(`run no-start.mgt ${flags}`);
    expect(stdout.match(/has no initial value/g)).toHaveLength(1);
    expect(stderr).toBe('');
  },
);

test('a sweep gives orders and cost ratios, and its CSV tells the runs apart', () => {
  const line = 'run enzyme --scheme hmm0,hmm0+1 --sweep eps=0.02,0.01 --t-end 2 --dt eps/2 --ratio 4';
  const { runs, orders, costRatios } = JSON.parse(cli(`${line} --json --samples 2 --csv sweep.csv`).stdout);
  expect(runs[3]).toMatchObject({ scheme: 'hmm0+1', sweep: { eps: 0.01 }, settings: { dt: 0.005 } });
  expect(orders).toMatchObject(
    [1, 2].map((order) => ({ predicted: order, observed: expect.closeTo(order, 0) })),
  );
  expect(costRatios).toMatchObject([{ predicted: 1.25 }, { predicted: 1.25 }]);
  expect(readFileSync(join(folder, 'sweep.csv'), 'utf8')).toMatch(
    /^scheme,eps,t,x,y,error\nhmm0,0.02,0,1,0,/,
  );
  expect(cli(line).stdout).toMatch(/order in eps +observed +theory.*\nhmm0 +\d\.\d\d +1 +2 of 2/);
});

test('paper judges the claims of a study, and writes its figures', () => {
  const { status, stdout } = cli('paper drift --figures figures/new');
  expect([status, stdout]).toEqual([0, expect.stringContaining('5 of 5 claims hold.')]);
  expect(readFileSync(join(folder, 'figures/new/drift-phase-plane.svg'), 'utf8')).toMatch(/^<svg.*HMM₂/s);
  expect(JSON.parse(cli('paper drift --json').stdout).studies[0].claims[0].verdict).toBe('holds');
});

test('a setting that no scheme uses is pointed out', () => {
  expect(cli('run kaps.mgt --scheme radau --layer-dt 0.1').stderr).toMatch(/--layer-dt has no effect/);
});

test.each([
  ['run', /missing required argument/],
  ['walk', /unknown command/],
  ['run chau', /no file or example called "chau".*chua/],
  ['run misspelt.mgt', /misspelt\.mgt.*2.*rate/s],
  ['run kaps.mgt --shceme hmm0', /Did you mean --scheme/],
  ['run kaps.mgt --scheme hmm0,euler', /euler/],
  ['run kaps.mgt --set eps=0,5', /--set 5: Write name=value/],
  ['run kaps.mgt --set esp=1', /--set esp=1: .*esp/s],
  ['run kaps.mgt --fast z', /z/],
  ['run kaps.mgt --dt -1', /dt|Δt/],
  ['run kaps.mgt --dt fast', /--dt: /],
  ['run kaps.mgt --threads 0', /--threads.*at least 1/],
  ['run kaps.mgt --micro secant', /newton, euler, exact/],
  ['run kaps.mgt --sweep eps', /name=values/],
  ['run kaps.mgt --sweep eps=1,2 --set eps=3', /both set and swept/],
  ['run enzyme --sweep eps=0.1,0.2 --set c=2*eps', /cannot follow the sweep/],
  ['paper lorenz', /lorenz96/],
  ['paper drift --figures kaps.mgt', /not a folder/],
  ['run kaps.mgt --csv kaps.mgt', /it is the input file/],
])('`%s` is bad input', (line, message) => {
  const { status, stdout, stderr } = cli(line);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('--version and --help exit with 0, and the manual names every flag of the help', () => {
  expect(cli('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  const help = cli('run --help');
  expect(help).toMatchObject({ status: 0, stdout: expect.stringContaining('mgt-hmm run chua') });
  const manual = readFileSync(new URL('../../docs/command-line.md', import.meta.url), 'utf8');
  expect(help.stdout.match(/--[a-z-]+/g).filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
});
