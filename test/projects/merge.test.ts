import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withProject } from '../../src-main/projects/experiments.js';
import { mergeProjects } from '../../src-main/projects/merge.js';

const model = (id, text = `x' = -x # ${id}`) => ({ id, name: id, text });
const experiment = (id, more = {}) => ({
  id,
  name: id,
  modelId: 'm',
  notes: '',
  schemes: [{ scheme: 'auto' }],
  ...more,
});
const project = (experiments, models = [model('m')]) => ({ models, experiments });
const BASE = project([experiment('a'), experiment('b')]);

test('changes to different things are joined, with no conflict', () => {
  const host = project([experiment('a', { notes: 'mine' })]);
  const guest = project([experiment('a', { tEnd: 3 }), experiment('b'), experiment('c')]);
  expect(mergeProjects(BASE, host, guest, 'both')).toEqual({
    project: project([experiment('a', { notes: 'mine', tEnd: 3 }), experiment('c')]),
    conflicts: [],
  });
});

test.each([
  ['host', [{ id: 'a', tEnd: 1, notes: 'mine' }]],
  [
    'guest',
    [
      { id: 'a', tEnd: 2, notes: 'theirs' },
      { id: 'b', tEnd: 5 },
    ],
  ],
  [
    'both',
    [
      { id: 'a', tEnd: 1, notes: 'mine' },
      { name: 'a 2', tEnd: 2, notes: 'theirs' },
      { id: 'b', tEnd: 5 },
    ],
  ],
])('changes to one thing are resolved for the %s', (resolution, expected) => {
  const host = project([experiment('a', { tEnd: 1, notes: 'mine' })]);
  const guest = project([experiment('a', { tEnd: 2, notes: 'theirs' }), experiment('b', { tEnd: 5 })]);
  const { project: merged, conflicts } = mergeProjects(BASE, host, guest, resolution);
  expect(merged.experiments).toMatchObject(expected);
  expect(conflicts.map(({ what }) => what)).toEqual([
    'the notes of “a”',
    'the set-up of “a”',
    '“b”, which one side has deleted',
  ]);
});

test('a deleted model stays for an added experiment, and an edited one leaves its results stale', () => {
  const guest = project([...BASE.experiments, experiment('c')]);
  expect(mergeProjects(BASE, project([], []), guest, 'both').project).toEqual(project([experiment('c')]));
  const edited = project(BASE.experiments, [model('m', "x' = x")]);
  expect(mergeProjects(BASE, edited, guest, 'both').project.experiments[2].lastRun.model).toBe(
    model('m').text,
  );
});

test('with no common version, new names and notes arrive, and so do models without an experiment', () => {
  const theirs = project([experiment('a', { notes: 'old' })]);
  const mine = project(
    [experiment('a', { name: 'Figure 3', notes: 'old, and new' })],
    [model('m'), model('n')],
  );
  const { project: merged, differences } = withProject(theirs, mine);
  expect(merged).toEqual(mine);
  expect(differences).toEqual([expect.stringContaining('“Figure 3”')]);
});

test('the same experiment under another id is not added twice', () => {
  const twin = project(
    [{ ...experiment('a', { notes: 'why' }), id: 'x', modelId: 'y' }],
    [{ ...model('m'), id: 'y' }],
  );
  expect(withProject(BASE, twin).project).toEqual(
    project([experiment('a', { notes: 'why' }), experiment('b')]),
  );
});

test('keeping both loses no edit, breaks no link, and repeats no name', () => {
  const side = (mark) =>
    fc
      .record({
        text: fc.boolean(),
        edits: fc.array(fc.constantFrom('keep', 'delete', 'notes', 'tEnd', 'name'), {
          minLength: 2,
          maxLength: 2,
        }),
        adds: fc.boolean(),
      })
      .map(({ text, edits, adds }) =>
        project(
          [
            ...BASE.experiments.flatMap((own, i) =>
              edits[i] === 'delete' ? [] : edits[i] === 'keep' ? own : { ...own, [edits[i]]: `${mark}${i}` },
            ),
            ...(adds ? [experiment(`${mark}2`, { name: 'new' })] : []),
          ],
          [text ? model('m', `${mark}3`) : model('m')],
        ),
      );
  const marksIn = (value) => JSON.stringify(value).match(/(HOST|GUEST)\d/g) ?? [];
  fc.assert(
    fc.property(side('HOST'), side('GUEST'), (host, guest) => {
      const { project: merged } = mergeProjects(BASE, host, guest, 'both');
      expect(marksIn(merged)).toEqual(expect.arrayContaining(marksIn([host, guest])));
      for (const items of [merged.models, merged.experiments])
        for (const field of ['id', 'name'])
          expect(new Set(items.map((item) => item[field])).size).toBe(items.length);
      for (const { modelId } of merged.experiments)
        expect(merged.models.map(({ id }) => id)).toContain(modelId);
      const once = mergeProjects(undefined, host, guest, 'both').project;
      expect(mergeProjects(undefined, once, guest, 'both').project).toEqual(once);
    }),
    { seed: 1, numRuns: 500 },
  );
});
