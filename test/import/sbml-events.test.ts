import { expect, test } from 'vitest';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { soundRun } from '../support/runs.js';
import {
  assign,
  compartment,
  event,
  initially,
  parameter,
  rateRule,
  reaction,
  sbml,
  species,
  symbol,
} from './sbml-text.js';

const TIME = symbol('time');
const from = (time) => ['geq', TIME, time];
const between = (a, b) => ['and', from(a), ['lt', TIME, b]];
const plain = (...Events) => sbml({ Parameters: [parameter('a', 1), parameter('b', 0)], Events });
const endOf = (xml, parameters = {}) =>
  soundRun({ model: importSbml(xml).text, tEnd: 4, parameters }, 'auto').final;
const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 6)]));
const LATE = { useValuesFromTriggerTime: false };

test.each([
  ['true at the start does not fire', [event(['gt', 'a', 0], { b: 5 })], { b: 0 }],
  ['unless initialValue is false', [event(['gt', 'a', 0], { b: 5 }, { initialValue: false })], { b: 5 }],
  [
    'the same holds for time 0',
    [event(from(0), { a: 5 }), event(from(0), { b: 5 }, { initialValue: false })],
    { a: 1, b: 5 },
  ],
  ['a time before the start fires at it', [event(from(-1), { b: 5 }, { initialValue: false })], { b: 5 }],
  ['values are from the trigger', [event(from(1), { b: TIME }, { delay: 2 })], { b: 1 }],
  ['or from the firing', [event(from(1), { b: TIME }, { delay: 2, ...LATE })], { b: 3 }],
  ['also with no delay', [event(from(1), { a: 7 }), event(from(1), { b: 'a' })], { a: 7, b: 1 }],
  ['in the order of the file', [event(from(1), { a: 7 }), event(from(1), { b: 'a' }, LATE)], { b: 7 }],
  [
    'or of priority',
    [event(from(1), { b: 1 }, { priority: 1 }), event(from(1), { b: 2 }, { priority: 2 })],
    { b: 1 },
  ],
  ['a persistent event waits', [event(between(1, 2), { b: 5 }, { delay: 2 })], { b: 5 }],
  ['another is dropped', [event(between(1, 2), { b: 5 }, { delay: 2, persistent: false })], { b: 0 }],
  [
    'even within an instant',
    [event(from(1), { a: 0 }), event(['and', from(1), ['gt', 'a', 0]], { b: 5 }, { persistent: false })],
    { b: 0 },
  ],
  ['one sets off another', [event(['gt', 'a', 2], { b: 5 }), event(from(1), { a: 3 })], { b: 5 }],
])('%s', (_, events, expected) => expect(endOf(plain(...events))).toMatchObject(near(expected)));

test('doses are written as a person would, and only a tie has a note', () => {
  const dose = (time) =>
    event(from(time), { a: ['plus', 'a', 1] }, { initialValue: false, persistent: false });
  const { text, notes } = importSbml(plain(dose(1), dose(2)));
  expect(text).toContain('\nat 1: a = a + 1\nat 2: a = a + 1\n');
  expect(notes.join()).not.toMatch(/order of the file/);
  expect(importSbml(plain(dose(1), dose(1))).notes.join()).toMatch(/order of the file/);
});

const conversion = (Events, more = {}) =>
  sbml({
    Compartments: [compartment('cell', 2)],
    Species: [species('A', { initialConcentration: 3 }), species('B', { initialConcentration: 0 })],
    Reactions: [reaction('r', { A: 1 }, { B: { id: 'n', stoichiometry: 1 } }, ['times', 'cell', 'A'])],
    Events,
    ...more,
  });

test.each([
  [
    'a dose changes a total',
    { A: ['plus', 'A', 1] },
    { A: 3 * Math.exp(-4) + Math.exp(-3), B: 4 - 3 * Math.exp(-4) - Math.exp(-3) },
  ],
  ['a smaller compartment keeps its amounts', { cell: 1 }, { A: 6 * Math.exp(-4), B: 6 - 6 * Math.exp(-4) }],
  ['a concentration is set in the old size', { cell: 1, A: 1 }, { A: 2 * Math.exp(-3) }],
  ['a stoichiometry changes', { n: 2 }, { B: 3 + 3 * Math.exp(-1) - 6 * Math.exp(-4) }],
])('%s', (_, assignments, expected) => {
  expect(endOf(conversion([event(from(1), assignments)]))).toMatchObject(near(expected));
});

test('a delayed concentration is read at the trigger, and fills the size at the firing', () => {
  const xml = sbml({
    Compartments: [compartment('cell', 1)],
    Species: [species('A', { initialConcentration: 0 })],
    Rules: [rateRule('cell', 1)],
    Events: [event(from(1), { A: TIME }, { delay: 2 })],
  });
  expect(endOf(xml).A).toBeCloseTo(4 / 5, 8);
});

test('a parameter that an event sets still gives the initial values that rest on it', () => {
  const xml = conversion([event(from(1), { k: 9 })], {
    Parameters: [parameter('k', 1)],
    InitialAssignments: [initially('A', 'k')],
  });
  expect(endOf(xml, { k_0: 5 })).toMatchObject(near({ A: 5 * Math.exp(-4), k: 9 }));
});

test('an event cannot set what a rule sets', () => {
  const xml = sbml({
    Parameters: [parameter('a')],
    Rules: [assign('a', 1)],
    Events: [event(from(1), { a: 2 })],
  });
  expect(() => importSbml(xml)).toThrow(/^Line \d+: An event cannot set the parameter "a"/);
});
