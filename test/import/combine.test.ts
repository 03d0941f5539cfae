import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readModelText } from '../../src-main/files/text-file.js';
import { importModel } from '../../src-worker/import/import-model.js';
import { cliPath } from '../support/built.js';
import { describeNeeding } from '../support/needs.js';
import { run, soundRun } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import {
  archiveOf,
  change,
  course,
  DECAY,
  experiment,
  K,
  manifest,
  model,
  sedml,
  task,
  zipOf,
} from './combine-text.js';
import { initially, math, parameter, tag } from './sbml-text.js';

const folder = temporaryFolder();
const open = (bytes) => importModel('a.omex', bytes);
const solved = (bytes) => soundRun(open(bytes).text, 'auto');
const notesOf = (bytes) => open(bytes).notes.join('\n');
const changed = (...changes) => experiment({ Models: [model('m', 'decay.xml', ...changes)] });
const FASTER = DECAY.replace('id="k" value="1"', 'id="k" value="3"');

describe('a time course', () => {
  test('gives the span and the samples, and a run may ask for others', () => {
    const { text, notes } = open(experiment());
    expect(notes).toEqual([]);
    expect([...soundRun(text, 'auto').series.times]).toEqual([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2]);
    expect(soundRun({ model: text, samples: 3 }, 'auto').series.times).toHaveLength(3);
    expect(() => run(text.replace('samples 9', 'samples 1.5'), 'auto')).toThrow(/whole number/);
  });

  test('may start late', () => {
    const { series, final } = solved(
      experiment({ Simulations: [course('s', { initialTime: 1.5, outputStartTime: 1.5 })] }),
    );
    expect(series.times[0]).toBe(1.5);
    expect(final.x).toBeCloseTo(Math.exp(-0.5), 7);
  });

  test.each([1, 0.5, 0.3])('that reports from %d has all its times among the samples', (first) => {
    const { times } = solved(experiment({ Simulations: [course('s', { outputStartTime: first })] })).series;
    for (let i = 0; i <= 8; i++)
      expect([...times]).toContainEqual(expect.closeTo(first + (i * (2 - first)) / 8, 12));
  });
});

describe('changes', () => {
  const computed = tag(
    'computeChange',
    { target: K },
    tag('listOfVariables', {}, tag('variable', { id: 'v', modelReference: 'm', target: "//*[@id='cell']" })) +
      tag('listOfParameters', {}, parameter('p', 0.25)) +
      math(['times', 'v', 'p']),
  );
  const newXml = (kind, target, content) => tag(kind, { target }, tag('newXML', {}, content));

  test.each([
    ['a parameter', change(`${K}/@value`, 3), Math.exp(-6)],
    ['an element', change(K, 3), Math.exp(-6)],
    ['a local parameter', change("//sbml:reaction[@id='loss']//sbml:parameter[1]/@value", 2), Math.exp(-4)],
    ['an amount for a concentration', change("//sbml:species[@id='x']/@initialAmount", 6), 3 * Math.exp(-2)],
    ['a computed value', computed, Math.exp(-1)],
    ['new XML', newXml('changeXML', K, parameter('k', 2)), Math.exp(-4)],
    [
      'added XML',
      newXml('addXML', '/sbml:sbml/sbml:model', tag('listOfInitialAssignments', {}, initially('x', 5))),
      5 * Math.exp(-2),
    ],
    ['removed XML', tag('removeXML', { target: "//sbml:reaction[@id='loss']" }), 1],
  ])('reach %s', (_, item, x) => expect(solved(changed(item)).final.x).toBeCloseTo(x, 7));

  test('of a derived model follow those of its source', () => {
    const base = model('base', 'decay.xml', change(K, 9), change("//*[@id='x']", 4));
    expect(solved(experiment({ Models: [model('m', '#base', change(K, 2)), base] })).final.x).toBeCloseTo(
      4 * Math.exp(-4),
      7,
    );
  });

  test('that miss or are overruled are named', () => {
    expect(notesOf(changed(change("//*[@id='q']/@value", 1)))).toMatch(/left out, .*: q = 1 \(line 3\)/);
    const rule = newXml('addXML', '/sbml/model', tag('listOfInitialAssignments', {}, initially('k', 5)));
    expect(notesOf(changed(rule, change(K, 2)))).toMatch(/no effect, .*: k = 2/);
  });
});

describe('what is left out', () => {
  const random = course('s', { outputEndTime: 7 }, 'KISAO:0000029');

  test('a stochastic experiment says so first, in the notes and in the text', () => {
    const { text, notes } = open(experiment({ Simulations: [random] }));
    expect(notes[0]).toMatch(/is stochastic .* not reproduced/);
    expect(text).toContain('is stochastic');
    expect(notesOf(experiment({ Simulations: [course('s', {}, 'KISAO:0009999')] }))).toMatch(
      /If it is stochastic/,
    );
  });

  test('a deterministic time course goes before other tasks', () => {
    const { text, notes } = open(
      experiment({
        Simulations: [random, tag('steadyState', { id: 'rest' }), course('ode')],
        Tasks: [task('a'), task('b', 'm', 'rest'), tag('repeatedTask', { id: 'c' }), task('d', 'm', 'ode')],
      }),
    );
    expect(text).toContain('time 0..2 ');
    expect(notes).toEqual([
      'Other tasks are left out: "a" (stochastic; to t = 7), "b" (steadyState), "c" (repeatedTask).',
    ]);
  });
});

describe('the files of an archive', () => {
  const source = (path) => sedml({ Models: [model('m', path)] });
  const inFolder = {
    'top/manifest.xml': manifest(['my model.xml', 's/r.sedml']),
    'top/my model.xml': FASTER,
    'top/s/r.sedml': source('../my%20model.xml'),
    '__MACOSX/top/._a.xml': '\0',
  };

  test.each([
    ['no SED-ML', archiveOf({ 'a.xml': FASTER }), /no SED-ML/],
    ['two models and a master', archiveOf({ 'a.xml': DECAY, 'b.xml': FASTER }, 'b.xml'), /left out: a.xml/],
    [
      'two copies, and one named',
      archiveOf({ 'a.xml': DECAY, 'b.xml': FASTER, 'r.sedml': source('b.xml') }),
      /left out: a.xml/,
    ],
    [
      'two copies, and an address',
      archiveOf({ 'a.xml': FASTER, 'b.xml': FASTER, 'r.sedml': source('urn:x:1') }),
      /a.xml is taken for it/,
    ],
    ['no manifest', zipOf({ 'decay.xml': FASTER, 'r.xml': sedml() }, { level: 0 }), /^$/],
    ['a folder at the top', zipOf(inFolder), /^$/],
  ])('with %s opens', (_, bytes, note) => {
    expect(open(bytes).text).toContain('param k = 3');
    expect(notesOf(bytes)).toMatch(note);
  });

  const withSize = (size) => {
    const bytes = Buffer.from(zipOf({ 'a.xml': DECAY + ' '.repeat(1e6) }));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };
  const flipped = Buffer.from(zipOf({ 'a.xml': DECAY }, { level: 0 }));
  flipped.write('7', flipped.indexOf('size="2"') + 6);

  test.each([
    [/holds no SBML model/, archiveOf({ 'a.cellml': '<model/>' })],
    [/cut short/, experiment().subarray(0, 500)],
    [/"a.xml" in the archive is damaged/, flipped],
    [/"a.xml" in the archive is damaged/, withSize(2000)],
    [/more than the limit of 32 MiB/, withSize(2 ** 30)],
    [/not a COMBINE archive/, Buffer.from('<html/>')],
    [/as bytes/, 'PK'],
    [/^run.sedml: Line 3: "0,5" is not a number/, changed(change(K, '0,5'))],
    [/^run.sedml: Line 3: .*derived from itself/, experiment({ Models: [model('m', '#m')] })],
    [
      /^run.sedml: Line 6: .*follow one another/,
      experiment({ Simulations: [course('s', { outputEndTime: -1 })] }),
    ],
    [/^a.xml: Line 2: .*Level 1/, archiveOf({ 'a.xml': DECAY.replace('level="3"', 'level="1"') })],
    [
      /does not come with it/,
      archiveOf({ 'a.xml': DECAY, 'b.xml': DECAY.replace('"decay"', '"other"'), 'r.sedml': source('c.xml') }),
    ],
  ])('is refused with %s', (message, bytes) => expect(() => open(bytes)).toThrow(message));

  test('are all that is read, as its folder is for a SED-ML file', async () => {
    mkdirSync(join(folder, 'inner'));
    const read = (name, content) => {
      writeFileSync(join(folder, name), content);
      return readModelText(join(folder, name));
    };
    await read('outside.xml', FASTER);
    for (const path of ['outside.xml', join(folder, 'outside.xml')])
      expect((await read('a.omex', archiveOf({ 'a.xml': DECAY, 'r.sedml': source(path) }))).text).toContain(
        'param k = 1',
      );
    expect((await read('r.sedml', source('outside.xml'))).text).toContain('param k = 3');
    await expect(read('inner/r.sedml', source('../outside.xml'))).rejects.toThrow(/Nothing outside/);
  });
});

test.each(['decay.omex', 'decay.zip'])('the command line runs %s', (name) => {
  writeFileSync(join(folder, name), changed(change(K, 2)));
  const { stdout, stderr } = spawnSync(process.execPath, [cliPath, 'run', name, '--json'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(JSON.parse(stdout).runs[0].final.x).toBeCloseTo(Math.exp(-4), 6);
  expect(stderr).toContain('note: The experiment changes the model: k = 2.');
});

// Other people's files, which are kept beside the project and not in it.
const PUBLISHED = join(import.meta.dirname, '../../../shared/samples/omex');

describeNeeding(existsSync(PUBLISHED), 'the archives in ../shared/samples/omex', () => {
  test.each([
    ['Caravagna2010', 1000, 5001, /r2 = 0.1799/],
    ['Ciliberto2003', 140, 201, /kswe_prime = 2.001/],
    ['Elowitz2000', 1000, 1001, /from t = 400/],
    ['Vilar2002', 200, 401, /"tsk_0_1"/],
    ['Vilar2002-stochastic', 2, 401, /^The experiment is stochastic/],
  ])('%s runs to %d with %d samples', (name, end, samples, note) => {
    const bytes = readFileSync(join(PUBLISHED, `${name}.omex`));
    const { times } = run(open(bytes).text, 'auto').series;
    expect([times.at(-1), times.length]).toEqual([end, samples]);
    expect(notesOf(bytes)).toMatch(note);
  });
});
