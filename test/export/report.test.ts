import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { errorIn, formatError } from '../../src-worker/analysis/error-measure.js';
import { verdictOf } from '../../src-worker/analysis/verdict.js';
import { figureSvg } from '../../src-worker/export/figure-svg.js';
import { reportHtml } from '../../src-worker/export/report.js';
import { schemeLook } from '../../src-worker/figures/look.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG } from '../support/command-line.js';
import { recordsOf } from '../support/experiments.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const cwd = temporaryFolder();
const MARKUP = `</title></pre><img src="x"><script>1</script> &amp; {a|b}`;
const parse = (text, type) => new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, type);
const texts = (page, name) => [...page.getElementsByTagName(name)].map(({ textContent }) => textContent);
const sectionOf = (experiment) => ({
  title: MARKUP,
  notes: MARKUP,
  experiment,
  records: recordsOf(experiment),
  references: [],
});

const kaps = sectionOf({
  model: `# ${MARKUP}\nparam constructor = 0.01\nx' = y - x - x^2\nconstructor*y' = x^2 - y - 2*constructor*y\nx(0) = 1\ny(0) = 1\ntime 0..1`,
  schemes: [{ scheme: 'hmm0' }, { scheme: 'hmm1' }],
  sweeps: [{ name: 'constructor', values: '0.02,0.01' }],
  study: 'kaps',
});
const claim = {
  text: 'First order',
  of: { scheme: 'hmm0' },
  quantity: { kind: 'order', parameter: 'constructor' },
  atLeast: 0.5,
};
const page = parse(
  reportHtml([kaps], [{ name: 'kaps', experiment: kaps.experiment, claims: [claim] }]),
  'text/html',
);

test('a report holds the verdict, the errors, the claims, the orders, the charts and the engine', () => {
  expect(texts(page, 'p')).toContain(verdictOf(kaps.records, 'seconds', 'error'));
  expect(texts(page, 'td')).toEqual(
    expect.arrayContaining([
      ...kaps.records.map(({ error }) => formatError(errorIn(error, 'maxError'))),
      'holds',
    ]),
  );
  expect(texts(page, 'h2')).toEqual(
    expect.arrayContaining(['Order in constructor', 'Trajectories, at constructor = 0.02']),
  );
  expect(texts(page, 'svg').length).toBeGreaterThanOrEqual(5);
  expect(texts(page, 'footer')[0]).toContain(`engine version ${ENGINE_VERSION}`);
});

test('titles, notes and the model stay text, and nothing runs or is fetched', () => {
  expect(texts(page, 'h1')).toEqual([MARKUP]);
  expect(texts(page, 'p')).toContain(MARKUP);
  expect(texts(page, 'pre')).toEqual([kaps.experiment.model]);
  const active = [...page.getElementsByTagName('*')].filter(
    (element) => element.localName === 'script' || ['src', 'href'].some((name) => element.hasAttribute(name)),
  );
  expect(active).toEqual([]);
});

test('failed and unrun experiments are reported as such', () => {
  const failed = sectionOf({ model: "x' = x^2\nx(0) = 1\ntime 0..2", schemes: [{ scheme: 'radau' }] });
  const [first, second] = texts(
    parse(reportHtml([failed, { ...kaps, records: [] }]), 'text/html'),
    'article',
  );
  expect(first).toContain(failed.records[0].result.failure.remedy);
  expect(second).toContain('No run has finished.');
});

test('a chart is well-formed SVG, whatever its curves are called', () => {
  const curves = [{ name: `${MARKUP}\u0007`, look: schemeLook('hmm0'), x: [0, 1], y: [0, 1] }];
  const svg = parse(figureSvg({ title: '', x: { name: 't' }, y: { name: 'a<b' }, curves }), 'image/svg+xml');
  expect(texts(svg, 'text')).toEqual(expect.arrayContaining([MARKUP, 'a<b']));
});

test('--report writes every experiment of a project, and never over another file of the run', () => {
  const run = (line) =>
    spawnSync(process.execPath, [cliPath, 'run', ...line.split(' ')], { cwd, ...UNLESS_HUNG });
  for (const model of ['chua', 'enzyme']) run(`${model} --scheme hmm0 --t-end 1 --save a.mgtproj`);
  expect(run('a.mgtproj --report a.html').status).toBe(0);
  expect(texts(parse(readFileSync(join(cwd, 'a.html'), 'utf8'), 'text/html'), 'article')).toEqual([
    expect.stringMatching(/Chua[^]*Error against time/),
    expect.stringMatching(/enzyme[^]*Error against time/i),
  ]);
  expect(run('a.mgtproj --report a.mgtproj').stderr).toContain('it is the input file');
  expect(run('chua --report b --csv ./b').stderr).toContain('Cannot write two outputs');
});

test('what auto did is a remark, and no warning', () => {
  const section = sectionOf({ model: kaps.experiment.model, schemes: [{ scheme: 'auto' }] });
  const headings = texts(parse(reportHtml([section]), 'text/html'), 'h2');
  expect(headings.filter((heading) => ['Warnings', 'Remarks'].includes(heading))).toEqual(['Remarks']);
});
