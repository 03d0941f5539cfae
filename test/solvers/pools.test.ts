import { describe, expect, test } from 'vitest';
import { measureError } from '../../src-worker/run/errors.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { parseModel } from '../../src-worker/language/model.js';
import { printExpression } from '../../src-worker/language/print.js';
import { readFastChoice } from '../../src-worker/system/network/choice.js';
import { exampleText } from '../language/evaluate.js';
import { caseText, columnOf, run, soundRun } from '../support/runs.js';

const poolsOf = (text, fast) =>
  readFastChoice(parseModel(text), fast).pools.map(
    ({ formula, rate }) => `${printExpression(formula)}: ${printExpression(rate)}`,
  );

const ENZYME = `param speed = 1000, kcat = 0.6
  bind: S + E <-> C at speed*(S*E - 0.5*C)
  cat: C -> E + P at kcat*C
  S(0) = 2; E(0) = 1; C(0) = 0; P(0) = 0; time 0..8`;

describe('reactions', () => {
  test('give each species the sum over them', () => {
    const { final } = soundRun(
      `param n = 3, O2 = 2, cell = 4
      in cell: B
      decay: A + $O2 -> 2 B + n*C + (n - 1) D at O2*A
      -> E at 5; E → at E
      A(0) = 1; B(0) = 0; C(0) = 0; D(0) = 0; E(0) = 0; time 0..1`,
      'radau',
    );
    const gone = 1 - Math.exp(-2);
    const exact = {
      A: 1 - gone,
      B: gone / 2,
      C: 3 * gone,
      D: 2 * gone,
      E: 5 - 5 / Math.E,
      decay: 2 - 2 * gone,
    };
    expect(Object.keys(final).sort()).toEqual(Object.keys(exact).sort());
    for (const [name, value] of Object.entries(exact)) expect(final[name]).toBeCloseTo(value, 7);
  });

  test('of POLLU reach its published end values', () => {
    // The Bari test set for initial value problems.
    const published = {
      NO2: 0.5646255480022769e-1,
      O3P: 0.4139734331099427e-8,
      OH: 0.1464541863493966e-6,
      MEO2: 0.1622293157301561e-7,
      O1D: 0.4352846369330103e-17,
      SO4: 0.1007803037365946e-3,
      N2O5: 0.5682943292316392e-4,
    };
    const { final } = soundRun(exampleText('pollu'), 'auto', { tol: 1e-10 });
    for (const [name, value] of Object.entries(published)) expect(final[name] / value).toBeCloseTo(1, 7);
  });

  test.each([
    ["A -> B at A\nA' = 1", /"A" is changed by this reaction, but is also defined on line 2/],
    ['param A = 1\nA -> B at A', /write \$A/],
    ['A -> B', /needs "at" and its rate/],
    ['A -> B -> C at 1', /one arrow/],
    ['A -> B at k*A', /Unknown name "k"/],
    ['A + $X -> B at A', /Unknown name "X"/],
    ['A[1] -> B at 1', /member of a family/],
    ['A -> B at A\nin 2: C', /No reaction changes "C"/],
    ['r: A -> B at A\nr: B -> A at B', /"r" is already defined on line 1/],
    ['bind: A -> B at A\nfast bnid', /Did you mean "bind"/],
    ['A -> B at A\nq = sin(A)\nfast q', /Line 3.*"q" cannot be fast/],
  ])('%j is refused', (text, message) => expect(() => run(text, 'auto')).toThrow(message));
});

describe('pools', () => {
  test.each([
    [ENZYME, ['bind'], ['S + C: -cat', 'E + C: 0']],
    [ENZYME, ['C'], ['E + C: 0']],
    ['2 M <-> D at M^2 - D\nloss: M -> at M', ['M^2 - D'], ['M + 2*D: -loss']],
    [
      'a: C <-> A + B at C - A*B\nb: C + B <-> D at C*B - D\nc: D -> at D',
      ['a', 'b'],
      ['A + C + D: -c', 'B + C + 2*D: -2*c'],
    ],
    ['param v = 2, w = 3\nin v: A\nin w: B\nr: A <-> B at A - B\ns: B -> at B', ['r'], ['A + w*B/v: -s/v']],
    [
      "param k = 9, m = 5, c = 1\nS' = -k*S*E + m*C; E' = -k*S*E + (m + c)*C; C' = k*E*S - (m + c)*C",
      ['k*S*E'],
      ['S + C: -c*C', 'E + C: 0'],
    ],
    ["A' = -600*A^2 + 800*B - 0.1*A; B' = 300*A^2 - 400*B", ['300*A^2'], ['A + 2*B: -0.1*A']],
  ])('of %j with %j fast are sums, and the fast terms cancel from their rates', (text, fast, pools) => {
    expect(poolsOf(text, fast)).toEqual(pools);
  });

  test('at order 0 are the total quasi-steady state', () => {
    const { series } = soundRun({ model: ENZYME, fast: ['bind'], samples: 9 }, 'hmm0');
    const at = (name) => series.columns.find((column) => column.name === name).values[4];
    expect((at('S') * at('E')) / at('C')).toBeCloseTo(0.5 + 0.6 / 1000, 10);
    expect(at('S_total')).toBeCloseTo(at('S') + at('C'), 14);
    expect(series.columns.map(({ name, role }) => `${name} ${role}`).join()).toBe(
      'S slow,E slow,C fast,P slow,bind quantity,cat quantity,S_total quantity,E_total quantity',
    );
  });

  test.each([
    ['hmm0', 1],
    ['hmm0+1', 2],
    ['mgt1', 2],
  ])('give %s its order', (scheme, order) => {
    const [coarse, fine] = [100, 400].map((speed) => {
      const problem = { model: `${ENZYME}\nfast bind`, parameters: { speed } };
      return measureError(soundRun(problem, scheme, { tol: 1e-11 }), solveReference(problem)).maxError;
    });
    expect(Math.log(coarse / fine) / Math.log(4)).toBeCloseTo(order, 0);
  });

  test.each(['auto', 'mgt', 'hmm2', 'imex'])(
    'keep %s right with given initial values, events and volumes',
    (scheme) => {
      const model = `param v = 2, w = 0.3
      in v: A, B; in w: C
      r: A + B <-> C at 2000*(A*B - C); C -> B at 0.1*C
      at 1: A = A + 1; at 2: C = C/2
      A(0) = 1; B(0) = 1; C(0) = 0; time 0..3`;
      const problem = { model, initial: { C: 0.5, A: 3 }, parameters: { w: 0.7 }, logTime: true };
      const exact = soundRun(problem, 'radau', { tol: 1e-12 });
      const result = soundRun({ ...problem, fast: ['r'] }, scheme);
      expect(columnOf(result, 'A').values[0]).toBeCloseTo(3, 14);
      for (const name of 'ABC') expect(result.final[name]).toBeCloseTo(exact.final[name], 6);
    },
  );

  test.each(['auto', 'mgt', 'hmm1'])('leave %s a species that is a millionth of its pool', (scheme) => {
    const model =
      'r: A + B <-> C at 1e9*A*B - 1e3*C\n-> A at 0.1 + 0.05*sin(t)\nC -> B at C\nfast r\nA(0) = 1e-6; B(0) = 1; C(0) = 1\ntime 0..20';
    expect(measureError(soundRun(model, scheme), solveReference({ model })).maxError).toBeLessThan(1e-5);
  });
});

describe('a model that names nothing fast', () => {
  test('is split by mgt, whose result has the same form as any other', () => {
    const problem = { model: caseText('binding'), logTime: true };
    const [result, reference] = [soundRun(problem, 'mgt'), solveReference(problem)];
    expect(result.reduction.fast).toEqual(['bind']);
    expect(result.reduction.share).toBeGreaterThan(0.99);
    const formOf = ({ slow, series }) => [
      slow,
      series.times,
      series.columns.map(({ name, role }) => name + role),
    ];
    expect(formOf(result)).toEqual(formOf(reference));
    expect(measureError(result, reference).maxError).toBeLessThan(1e-6);
  });

  test('is split by auto only in a long run', () => {
    const model = `${caseText('binding').replace('kdeg*A', 'kdeg*A + 1 + sin(t)').replace('kdeg*B', 'kdeg*B + 0.1')}`;
    expect(soundRun(model, 'auto').reduction.share).toBe(0);
    const [long, full] = ['auto', 'radau'].map((scheme) => soundRun({ model, tEnd: 3000 }, scheme));
    expect(long.reduction.share).toBeGreaterThan(0.99);
    expect(long.final.C / full.final.C).toBeCloseTo(1, 6);
  });

  test('is solved in full by mgt where there is no split, with a warning', () => {
    const { warnings, final } = run("x' = y; y' = -x; x(0) = 1; y(0) = 0; time 0..3", 'mgt');
    expect(warnings).toMatchObject([{ kind: 'separation' }]);
    expect(final.x).toBeCloseTo(Math.cos(3), 7);
  });
});
