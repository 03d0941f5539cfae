import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { commandLineIn, timesOf } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const { cli, json } = commandLineIn(folder);
const read = (name) => readFileSync(join(folder, name), 'utf8');
writeFileSync(join(folder, 'decay.mgt'), "param k = 1\nx' = -k*x\nx(0) = 1\ntime 0..4");
const MEASURED = 'run decay.mgt --measure area=integral(x) --measure half=first(x<0.5)';
const GRID = `${MEASURED} --sweep k=0.1..2:20 --sweep x(0)=1..3:15`;

test('a scan writes a row for each run, with no value where there is none', () => {
  const { stdout, status } = cli(`${GRID} --csv scan.csv --report scan.html`);
  expect(status).toBe(0);
  const rows = Papa.parse(read('scan.csv'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  expect(rows).toHaveLength(300);
  for (const { k, 'x(0)': start, area, half } of rows) {
    expect(area).toBeCloseTo((start * (1 - Math.exp(-4 * k))) / k, 5);
    const crossing = Math.log(2 * start) / k;
    expect(half).toEqual(crossing < 4 ? expect.closeTo(crossing, 5) : null);
  }
  expect(stdout.split('\n').length).toBeLessThan(15);
  expect(stdout).toMatch(/auto +area +300 of 300 .* k = 2, x\(0\) = 1 .* k = 0.1, x\(0\) = 3/);
  expect(read('scan.html').match(/<h2>(area|half) over k and x\(0\)/g)).toHaveLength(2);
});

test('a saved scan opens with its measures and their errors, and computes nothing', () => {
  const { runs } = json(`${GRID} --save scan.mgtproj`);
  const opened = json('run scan.mgtproj').runs;
  expect(opened).toMatchObject(runs);
  expect(timesOf(opened)).toEqual(timesOf(runs));
  expect(runs[0]).toMatchObject({ initial: { x: 1 }, measures: { half: null } });
  expect(runs[0].measureErrors.area).toBeLessThan(1e-6);
});

test('a small scan lists its measures, and a report draws and lists them', () => {
  const { stdout } = cli(`${MEASURED} --sweep k=1,2 --report small.html`);
  expect(stdout).toMatch(/auto +2 +0\.499832 +\S.* 0\.346574/);
  expect(stdout).not.toContain('order in');
  expect(read('small.html')).toMatch(/half against k.*0\.346574.*half = first/s);
});

test('a mistake in a measure or an initial value is named', () => {
  expect(cli('run decay.mgt --measure top=max(z)').stderr).toMatch(/top.*"z"/s);
  expect(cli('run decay.mgt --set z(0)=1').stderr).toContain('z');
});
