import { describe, expect, it } from 'vitest';
import { conservationLaws } from '../../src-worker/import/sbml/conservation.js';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { run } from '../support/runs.js';
import {
  ENZYME,
  assign,
  compartment,
  initially,
  lambda,
  math,
  mathml,
  parameter,
  rateRule,
  reaction,
  sbml,
  species,
  symbol,
  tag,
} from './sbml-text.js';

function finalOf(xml, parameters = {}, tEnd = 1) {
  const result = run({ model: importSbml(xml).text, tEnd, parameters }, 'auto', { tol: 1e-10 });
  expect(result.failure).toBeUndefined();
  return result.final;
}
const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([id, value]) => [id, expect.closeTo(value, 7)]));
const variablesOf = (xml) => lowerProblem({ model: importSbml(xml).text }).names;
const cell = [compartment('cell', 2)];
const decay = Math.exp(-1);

describe('formulas', () => {
  const piece = (value, condition) => tag('piece', {}, mathml(value) + mathml(condition));
  it.each([
    [['plus'], 0],
    [['times'], 1],
    [['minus', 1, ['minus', 2, ['minus', 3]]], -4],
    [['power', -2, 2], 4],
    [['power', ['power', 2, 3], 2], 64],
    [['root', 9], 3],
    [['root', tag('degree', {}, mathml(3)), 8], 2],
    [['log', 1000], 3],
    [['log', tag('logbase', {}, mathml(2)), 8], 3],
    [['ln', '<exponentiale/>'], 1],
    [['sec', '<pi/>'], -1],
    [['coth', 2], 1 / Math.tanh(2)],
    [['arccot', -0.1], Math.atan(-10)],
    [['arcsech', 0.5], Math.acosh(2)],
    [['quotient', -7, 2], -3],
    [['rem', -7, 2], -1],
    [['rem', 7, -2], 1],
    [['max', 1, 5, 2], 5],
    [['min', 4], 4],
    [['lt', 1, 2, 3], 1],
    [['lt', 1, 3, 2], 0],
    [['xor', '<true/>', 2, '<true/>'], 1],
    [['xor', 2, 3], 0],
    [['and', -5], 1],
    [['or', 5], 1],
    [['or', 0], 0],
    [['and', -5, 2], 1],
    [tag('piecewise', {}, piece(1, -3) + piece(2, '<true/>')), 1],
    [['implies', '<false/>', '<false/>'], 1],
    [['plus', ['not', 0], 1], 2],
    [['divide', symbol('avogadro'), 1e23], 6.02214179],
    [['times', 3, symbol('time')], 3],
    ['<cn type="rational">1<sep/>4</cn>', 0.25],
    ['<cn type="e-notation"> 2.5 <sep/> -2 </cn>', 0.025],
    ['<semantics><cn>4</cn><annotation>four</annotation></semantics>', 4],
    [tag('piecewise', {}, piece(1, '<false/>') + piece(2, '<true/>') + piece(3, '<true/>')), 2],
  ])('%j is %d', (term, value) => {
    expect(finalOf(sbml({ Parameters: [parameter('y')], Rules: [assign('y', term)] })).y).toBeCloseTo(
      value,
      12,
    );
  });

  it('gives factorials exactly up to 15, and none of a fraction', () => {
    const xml = sbml({
      Parameters: [parameter('n', 0), parameter('y')],
      Rules: [assign('y', ['factorial', 'n'])],
    });
    for (let [n, product] = [0, 1]; n <= 15; product *= ++n) expect(finalOf(xml, { n }).y).toBe(product);
    expect(finalOf(xml, { n: 2.5 }).y).toBeNaN();
  });

  it('takes a sum longer than one line of the language may be', () => {
    const terms = Array.from({ length: 5000 }, () => 'x');
    const xml = sbml({
      Parameters: [parameter('x', 2), parameter('y')],
      Rules: [assign('y', ['plus', ...terms])],
    });
    expect(finalOf(xml).y).toBe(10000);
  });
});

describe('species', () => {
  it('means a concentration unless it has only substance units, and is reported even if constant', () => {
    const xml = sbml({
      Compartments: cell,
      Species: [
        species('A', { initialAmount: 6 }),
        species('B', { initialConcentration: 1, hasOnlySubstanceUnits: true }),
        species('C', { initialAmount: 1, boundaryCondition: true }),
        species('D', { initialConcentration: 4, constant: true }),
      ],
      Reactions: [reaction('r', { A: 1, C: 1 }, { B: 1 }, ['times', 'cell', 'A'])],
    });
    expect(finalOf(xml)).toMatchObject(near({ A: 3 * decay, B: 8 - 6 * decay, C: 0.5, D: 4, r: 6 * decay }));
    expect(finalOf(xml, { cell: 3 })).toMatchObject(near({ A: 2 * decay, B: 9 - 6 * decay }));
  });

  it('keeps its amount in a growing compartment, unless a rule sets it', () => {
    const xml = sbml({
      Compartments: cell,
      Species: ['A', 'B', 'C'].map((id) => species(id, { initialConcentration: 3 })),
      Parameters: [parameter('slope')],
      Rules: [rateRule('cell', 1), rateRule('C', 1), assign('slope', [symbol('rateOf'), 'B'])],
      Reactions: [reaction('r', { A: 1 }, {}, ['times', 'cell', 'A'])],
    });
    expect(finalOf(xml)).toMatchObject(near({ A: 2 * decay, B: 2, C: 4, slope: -2 / 3 }));
  });

  it('is diluted by a compartment that grows through functions of the time', () => {
    const xml = sbml(
      {
        FunctionDefinitions: [
          lambda('grown', ['time'], ['plus', 'time', ['<ci>now</ci>']]),
          lambda('now', [], symbol('time')),
        ],
        Compartments: cell,
        Species: [species('A')],
        InitialAssignments: [initially('A', ['<ci>grown</ci>', 3])],
        Rules: [assign('cell', ['<ci>grown</ci>', 1])],
        Reactions: [reaction('r', {}, { A: 1 }, 1)],
      },
      { level: 2 },
    );
    expect(finalOf(xml)).toMatchObject(near({ cell: 2, A: (3 + 1) / 2 }));
  });

  it('stays as it is if marked constant, with a note if it reacts', () => {
    const xml = sbml({
      Compartments: cell,
      Species: [
        species('A', { initialConcentration: 4, constant: true }),
        species('B', { initialAmount: 0 }),
      ],
      Reactions: [reaction('r', { A: 1 }, { B: 1 }, 'A')],
    });
    expect(finalOf(xml)).toMatchObject(near({ A: 4, B: 2 }));
    expect(importSbml(xml).notes.join()).toContain('count as boundary species: A.');
  });

  it('is an amount in a compartment of no dimensions', () => {
    const Compartments = [tag('compartment', { id: 'cell', spatialDimensions: 0 })];
    const lists = {
      Compartments,
      Species: [species('A', { initialAmount: 5 })],
      Reactions: [reaction('r', { A: 1 }, {}, 'A')],
    };
    expect(finalOf(sbml(lists, { level: 2 })).A).toBeCloseTo(5 * decay, 7);
  });

  it("takes its own conversion factor before the model's", () => {
    const amount = { initialAmount: 0, hasOnlySubstanceUnits: true };
    const lists = {
      Compartments: cell,
      Species: [species('A', amount), species('B', { ...amount, conversionFactor: 'own' })],
      Parameters: [parameter('all', 3), parameter('own', 5)],
      Reactions: [reaction('r', {}, { A: 1, B: 2 }, 1)],
    };
    expect(finalOf(sbml(lists, { model: { conversionFactor: 'all' } }))).toMatchObject(near({ A: 3, B: 10 }));
  });

  it('follows a stoichiometry that changes', () => {
    const common = {
      Compartments: cell,
      Species: [species('A', { initialAmount: 0 }), species('B', { initialAmount: 0 })],
    };
    const byFormula = reaction('r', {}, { A: tag('stoichiometryMath', {}, math(symbol('time'))), B: 1 }, 4);
    expect(finalOf(sbml({ ...common, Reactions: [byFormula] }, { level: 2 }))).toMatchObject(
      near({ A: 1, B: 2 }),
    );
    const byId = reaction('r', {}, { A: { id: 'n', stoichiometry: 1 }, B: { id: 'm', stoichiometry: 2 } }, [
      'times',
      2,
      'm',
    ]);
    expect(finalOf(sbml({ ...common, Rules: [rateRule('n', 1)], Reactions: [byId] }))).toMatchObject(
      near({ A: 3, B: 4 }),
    );
  });
});

describe('conserved totals', () => {
  it('eliminate the largest species, and follow the initial values', () => {
    expect(variablesOf(ENZYME)).toEqual(['ES', 'P']);
    const { S, E, ES, P } = finalOf(ENZYME, { S_0: 4, ES_0: 0.5 });
    expect({ enzyme: E + ES, substrate: S + ES + P }).toEqual(near({ enzyme: 0.6, substrate: 4.5 }));
    expect(P).toBeGreaterThan(0.5);
  });

  it('span compartments and decimal stoichiometries', () => {
    const xml = sbml({
      Compartments: [...cell, compartment('nucleus', 0.5)],
      Species: [
        species('A', { initialConcentration: 1 }),
        species('B', { compartment: 'nucleus', initialAmount: 0 }),
      ],
      Reactions: [
        reaction('r', { A: 0.3 }, { A: 0.1, B: 0.7 }, ['times', 10, 'A']),
        reaction('s', { B: 2.1 }, { A: 0.6 }, 0),
      ],
    });
    expect(variablesOf(xml)).toHaveLength(1);
    expect(finalOf(xml)).toMatchObject(near({ A: decay, B: 14 * (1 - decay) }));
  });

  it('leave a species that runs out under a root as a variable', () => {
    const xml = sbml({
      Compartments: cell,
      Species: [species('A', { initialConcentration: 1 }), species('B', { initialConcentration: 0 })],
      Reactions: [reaction('r', { A: 1 }, { B: 1 }, ['times', 'cell', ['plus', 'A', ['power', 'A', 1.5]]])],
    });
    expect(variablesOf(xml)).toEqual(['A']);
    expect(finalOf(xml, {}, 20)).toMatchObject(near({ A: 0, B: 1 }));
  });

  it('are not found where a total is only nearly conserved', () => {
    const rows = (entry) => [
      [
        ['r', -1],
        ['s', 1],
      ],
      [
        ['r', 1],
        ['s', entry],
      ],
    ];
    expect(conservationLaws(rows(-1)).laws).toHaveLength(1);
    expect(conservationLaws(rows(-1.000000000000001)).laws).toEqual([]);
  });
});

describe('the text', () => {
  it('evaluates initial assignments through rules, rates and time', () => {
    const xml = sbml({
      Compartments: cell,
      Species: [species('A', { initialConcentration: 99 })],
      Parameters: [parameter('k', 3), parameter('ramp'), parameter('first'), parameter('y')],
      InitialAssignments: [initially('first', 'r'), initially('A', 'ramp')],
      Rules: [assign('ramp', ['plus', 'k', symbol('time')]), assign('y', 'first')],
      Reactions: [reaction('r', { A: 1 }, {}, ['times', 'cell', 'A'])],
    });
    expect(finalOf(xml, { k: 5 })).toMatchObject(near({ A: 5 * decay, y: 10 }));
  });

  it('renames only what it must, and says so', () => {
    const xml = sbml({
      FunctionDefinitions: [lambda('exp', ['t', 't_'], ['minus', 't', 't_']), lambda('seven', [], 7)],
      Parameters: Object.entries({ t: 2, t_: 3, pi: 4, k: 5, time: 6, constructor: 1 }).map(([id, value]) =>
        parameter(id, value),
      ),
      Reactions: [
        reaction('a', {}, {}, ['plus', 'k', ['<ci>exp</ci>', 't', 't_'], ['exp', 0]], { k: 10 }),
        reaction('b', {}, {}, ['plus', 'k', 'pi', '<pi/>', 'time', 'own', ['<ci>seven</ci>']], { own: 1 }),
      ],
    });
    expect(finalOf(xml)).toMatchObject(near({ a: 10, b: 23 + Math.PI }));
    expect(importSbml(xml).notes.join()).toContain('renamed: t to t__2, exp to exp_, k to k_a.');
  });

  it('gives equations to the species of a reaction that no line can hold', () => {
    const { text } = importSbml(
      sbml({
        Compartments: [compartment('cell', 2)],
        Species: ['A', 'AT', 'B'].map((id) => species(id, { initialConcentration: 1 })),
        Reactions: [
          reaction('turn', { A: 1 }, { AT: 1 }, ['times', 'cell', 'A']),
          reaction('loss', { A: 1, B: 1 }, { B: 1 }, ['times', 'cell', 'A']),
          reaction('drain', { B: -1 }, {}, 'cell'),
        ],
      }),
    );
    expect(text).toContain('loss: $A + $B <-> $B at cell*A\ndrain: (-1) B <-> at cell\nin cell: B\n');
    const { final } = run({ model: text, tEnd: 1 }, 'radau', { tol: 1e-10 });
    expect(final.AT).toBeCloseTo(1 + (1 - Math.exp(-2)) / 2, 8);
    expect(final.B).toBeCloseTo(2, 8);
  });

  it('leaves the variables of rate rules unpooled when one of them is fast', () => {
    const { text } = importSbml(
      sbml({
        Compartments: [compartment('cell', 1)],
        Species: [species('A', { initialConcentration: 1 })],
        Parameters: [parameter('u', 1), parameter('v', 0)],
        Rules: [rateRule('u', ['minus', 'u']), rateRule('v', 'u')],
        Reactions: [reaction('loss', { A: 1 }, {}, 'A')],
      }),
    );
    const { final } = run({ model: text, fast: ['u'], tEnd: 1 }, 'radau');
    expect(Object.keys(final).sort()).toEqual(['A', 'loss', 'u', 'v']);
  });

  it('keeps names, and notes what it assumes', () => {
    expect(importSbml(ENZYME).text).toContain('release: ES <-> $E + P at cell*kcat*ES\nin cell: ES, P\n');
    expect(importSbml(ENZYME).text).toMatch(/^S = S_total - .* # Substrate$/m);
    const { text, notes } = importSbml(
      sbml({ Compartments: [tag('compartment', { id: 'cell' })], Species: [species('A')] }),
    );
    expect(notes).toEqual(
      [/time span/, /taken as 1: cell/, /start at 0: A/, /no differential/].map((part) =>
        expect.stringMatching(part),
      ),
    );
    for (const note of notes) expect(text).toContain(`# ${note}`);
  });
});
