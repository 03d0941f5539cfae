import { describe, expect, it } from 'vitest';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { parseModel } from '../../src-worker/language/model.js';
import {
  ENZYME,
  assign,
  initially,
  lambda,
  math,
  parameter,
  rateRule,
  sbml,
  symbol,
  tag,
} from './sbml-text.js';

const Parameters = [parameter('x', 1), parameter('y', 2)];
/** Its first rule is on line 9. */
const withRules = (...Rules) => sbml({ Parameters, Rules });
const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 'x');
const COMP = { 'xmlns:c': 'http://www.sbml.org/sbml/level3/version1/comp/version1' };

describe('refusals', () => {
  it.each([
    [/^Line 9: This algebraic rule has no value left/, withRules(tag('algebraicRule', {}, math('x')))],
    [/^Line 9: .* delays/, withRules(rateRule('x', [symbol('delay'), 'x', 1]))],
    [/^Line 2: .* package "comp"/, sbml({ Parameters }, { root: { ...COMP, 'c:required': true } })],
    [/^Line 2: SBML Level 1/, sbml({ Parameters }, { level: 1 })],
    [/^Line 1: This is not SBML/, '<html/>'],
    [/^Line \d+: The file is not well-formed/, ENZYME.slice(0, 900)],
    [/^Line 9: SBML has no "raterule"/, withRules(tag('raterule'))],
    [/^Line 9: The model has no value called "z"/, withRules(rateRule('x', 'z'))],
    [/^Line 9: "diff" is not an operator/, withRules(rateRule('x', ['diff', 'x']))],
    [/^Line 9: "divide" cannot take 1/, withRules(rateRule('x', ['divide', 'x']))],
    [/^Line 10: .* already set on line 9/, withRules(rateRule('x', 1), assign('x', 1))],
    [/^Line 9: .* cycle: x → y → x/, withRules(assign('x', 'y'), assign('y', 'x'))],
    [
      /^Line 5: .* cycle: f\(\) → f\(\)/,
      sbml({ FunctionDefinitions: [lambda('f', ['a'], ['<ci>f</ci>', 'a'])] }),
    ],
    [/^Line 5: .* "x" has no value, but line 9/, withRules(assign('y', 'x')).replace(' value="1"', '')],
    [/^Line 5: "0,5" is not a number. A decimal comma/, sbml({ Parameters: [parameter('x', '0,5')] })],
    [/^Line 5: "a;b" is not an SBML id/, sbml({ Parameters: [parameter('a;b', 1)] })],
    [/^Line 6: .* taken on line 5/, sbml({ Parameters: [parameter('x', 1), parameter('x', 2)] })],
    [
      /^Line 9: The parameter "x" starts at Infinity/,
      sbml({ Parameters, InitialAssignments: [initially('x', '<infinity/>')], Rules: [rateRule('x', 1)] }),
    ],
    [/No reaction has a kinetic law/, ENZYME.replace(/<kineticLaw>.*<\/kineticLaw>/g, '')],
    [/^Line 21: Both a rule and the reaction "release"/, ENZYME.replace('variable="bound"', 'variable="P"')],
    [/^Line 2: XML entities/, ENZYME.replace('\n', '\n<!DOCTYPE sbml [<!ENTITY a SYSTEM "other.txt">]>')],
    [
      /^Line 2: XML entities/,
      ENZYME.replace('\n', '\n<!DOCTYPE sbml [<!ENTITY a "a"><!ENTITY b "&a;&a;">]>'),
    ],
    [/nest at most 1000/, '<a>'.repeat(100_000)],
    [/at most 500000 elements/, `<a>${'<b/>'.repeat(500_000)}</a>`],
    [
      /^Line 9: .* nest at most 200/,
      withRules(
        rateRule(
          'x',
          nested(900, (inner) => ['sin', inner]),
        ),
      ),
    ],
    [
      /^Line 9: The formulas expand/,
      withRules(
        rateRule(
          'x',
          nested(40, (inner) => ['lt', 0, inner, 2]),
        ),
      ),
    ],
  ])('%s', (message, xml) => {
    expect(() => importSbml(xml)).toThrow(InputError);
    expect(() => importSbml(xml)).toThrow(message);
  });
});

describe('ordinary files', () => {
  it.each([
    ['a byte-order mark', `\ufeff${ENZYME}`],
    ['Windows line ends', ENZYME.replaceAll('\n', '\r\n')],
    ['a blank first line', `\n${ENZYME}`],
    ['another declared encoding', ENZYME.replace('UTF-8', 'UTF-16')],
    ['prefixes', ENZYME.replace(/<(\/?)(?=\w)/g, '<$1p:').replaceAll('xmlns=', 'xmlns:p=')],
    ['an external document type', ENZYME.replace('\n', '\n<!DOCTYPE sbml SYSTEM "absent.dtd">')],
    [
      'an optional package',
      ENZYME.replace('level=', 'xmlns:l="urn:layout" l:required="false" $&').replace(
        '</model>',
        '<l:event/>$&',
      ),
    ],
  ])('give the same model with %s', (_, xml) => expect(importSbml(xml)).toEqual(importSbml(ENZYME)));

  it('keep names and notes in comments', () => {
    const text = 'a&#10;q = 1&#13;r = 2&#x2028;s = 3&#x85;u = 4; &lt;b&gt;';
    const xml = ENZYME.replace(/name="[^"]*">/g, `name="${text}"><notes><p>${text}</p><p>v = 5</p></notes>`);
    const namesOf = (source) => parseModel(importSbml(source).text).order;
    expect(namesOf(xml)).toEqual(namesOf(ENZYME));
    expect(importSbml(xml).text).toContain('; a q = 1 r = 2 s = 3 u = 4; <b> v = 5');
  });
});
