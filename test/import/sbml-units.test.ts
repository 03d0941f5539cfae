import { expect, test } from 'vitest';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { initialRates } from '../language/evaluate.js';
import { compartment, lambda, parameter, rateRule, reaction, sbml, species, tag } from './sbml-text.js';

const unit = (id, values) => tag('unitDefinition', { id }, tag('listOfUnits', {}, tag('unit', values)));
const UNITS = [
  unit('minute', { kind: 'second', multiplier: 60 }),
  unit('mmol', { kind: 'mole', scale: -3 }),
  unit('ml', { kind: 'litre', scale: -3 }),
  unit('dm3', { kind: 'metre', scale: -1, exponent: 3 }),
];

/** A → B at the rate 6, in a compartment of size 2. */
const decay = (ofLaw, ofA = {}, ofB = ofA, units = []) =>
  sbml(
    {
      UnitDefinitions: [...UNITS, ...units],
      Compartments: [compartment('cell', 2)],
      Species: [species('A', { initialAmount: 9, ...ofA }), species('B', { initialAmount: 0, ...ofB })],
      Reactions: [reaction('R', { A: 1 }, { B: 1 }, 6).replace('<kineticLaw', `<kineticLaw ${ofLaw}`)],
    },
    { level: 2 },
  );
const MMOL = { substanceUnits: 'mmol' };

test.each([
  ['a law per minute', decay('timeUnits="minute"'), 3 / 60],
  ['a law in the default units', decay('timeUnits="time" substanceUnits="mole"'), 3],
  [
    'a model in hours',
    decay('timeUnits="minute"', {}, {}, [unit('time', { kind: 'second', multiplier: 3600 })]),
    180,
  ],
  ['a law in millimoles', decay('substanceUnits="mmol"'), 0.003],
  ['a law and species in millimoles', decay('substanceUnits="mmol"', MMOL), 3],
  ["another name for the compartment's unit", decay('', { spatialSizeUnits: 'dm3' }), 3],
])('%s has the right rate', (_, file, rate) => {
  expect(initialRates(importSbml(file).text).B).toBeCloseTo(rate, 12);
});

test.each([
  [decay('substanceUnits="item"'), /substanceUnits="item" in the reaction "R" cannot be converted/],
  [decay('substanceUnits="mmol"', MMOL, {}), /cannot be converted to "mmol" and "substance"/],
  [decay('timeUnits="fortnight"'), /timeUnits="fortnight"/],
  [decay('', { spatialSizeUnits: 'ml' }), /spatialSizeUnits="ml" of the species "A"/],
])('units that cannot be honoured are refused by name (%#)', (file, cause) => {
  expect(() => importSbml(file)).toThrow(cause);
});

function marked(kind, definition, use = ['<ci>f</ci>', 'x']) {
  const mark = tag(kind, { xmlns: `http://sbml.org/annotations/${kind}`, definition });
  return sbml({
    FunctionDefinitions: [lambda('f', ['a'], 0).replace('<math', `${tag('annotation', {}, mark)}<math`)],
    Parameters: [parameter('x', 2), parameter('y', 0)],
    Rules: [rateRule('x', ['times', -3, 'x']), rateRule('y', use)],
  });
}

test('a function marked as rateOf is the rate', () => {
  const { text } = importSbml(marked('symbols', 'http://en.wikipedia.org/wiki/Derivative'));
  expect(initialRates(text).y).toBe(-6);
});

test.each(['distribution', 'symbols'])(
  'any other mark in %s is refused, if the function is called',
  (kind) => {
    const normal = 'http://en.wikipedia.org/wiki/Normal_distribution';
    expect(() => importSbml(marked(kind, normal))).toThrow(/"f" cannot be imported.*"Normal_distribution"/);
    expect(initialRates(importSbml(marked(kind, normal, 5)).text).y).toBe(5);
  },
);
