import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommands } from '../../src-worker/export/command.js';
import { commandLineIn, timesOf } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const { cli, json } = commandLineIn(folder);
const model = "param k = 0.5\nc' = -k*c\nc(0) = 8\ntime 0..10";
const text = [
  'Time (h);Plasma;Batch',
  ...[4, 1, 2].map((t) => `${t};${8 * Math.exp(-t / 2)};a`.replace('.', ',')),
].join('\r\n');
writeFileSync(join(folder, 'm.mgt'), model);
writeFileSync(join(folder, 'seen.csv'), Buffer.from(`\uFEFF${text}`, 'utf16le'));
const RUN = 'run m.mgt --data seen.csv --column Plasma=c';

test('data and chosen times are saved, and open with their results', () => {
  const { runs } = json(`${RUN} --set k=0 --times 3,1..2:2 --save p.mgtproj`);
  expect(runs[0].samples).toEqual({ t: [1, 2, 3], c: [8, 8, 8] });
  expect(runs[0].residuals).toEqual({
    t: [4, 1, 2],
    c: [4, 1, 2].map((t) => expect.closeTo(8 * Math.exp(-t / 2) - 8, 9)),
  });
  const again = json('run p.mgtproj').runs;
  expect(timesOf(again)).toEqual(timesOf(runs));
  expect(again[0]).toMatchObject({
    residuals: runs[0].residuals,
    measures: runs[0].measures,
    samples: runs[0].samples,
  });
});

test('a scan without curves finds the rate that made the data', () => {
  const { stdout, stderr } = cli(`${RUN} --sweep k=0..1:301 --no-reference --csv scan.csv`);
  expect(stderr).toContain('nothing in the model matches "Batch"');
  expect(stdout).toMatch(/rms +301 of 301 +\S+ +k = 0\.5 /);
  expect(readFileSync(join(folder, 'scan.csv'), 'utf8')).toMatch(/^scheme,label,k,rms,/);
});

test('the command says how to assign a column, and never writes over the data', () => {
  expect(cli('run m.mgt --data seen.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--column'),
  });
  expect(cli(`${RUN} --csv seen.csv`).status).toBe(2);
});

test('a copied command has the times and the data', () => {
  const data = { name: 'seen.csv', text, columns: { Plasma: 'c' } };
  expect(runCommands({ model, schemes: [{ scheme: 'auto' }], times: [1, 2], data }, 'm.mgt')).toEqual([
    'mgt-hmm run m.mgt --scheme auto --times "1,2" --data seen.csv --column Plasma=c',
  ]);
});
