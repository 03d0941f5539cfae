import { describe, expect, it } from 'vitest';
import { reduceModel, solve } from '../../src-worker/index.js';
import { SIGNATURES } from '../../src-worker/language/functions.js';
import { exampleText } from '../language/evaluate.js';
import { caseText, columnOf, orderOf } from '../support/runs.js';
import { AWKWARD, CUBIC, DOSED, ENZYME, INHIBITED, RING } from './networks.js';

const tight = (problem, scheme = 'radau') => solve({ samples: 41, ...problem }, { scheme, tol: 1e-10 });

/** After the start, in any variable of `theirs`, as a share of its size. */
function distance(written, theirs) {
  const variables = theirs.series.columns.filter(({ role }) => role !== 'quantity');
  return Math.max(
    ...variables.flatMap(({ name, values }) => {
      const own = columnOf(written, name.replace(/\[(\d+)\]/, '_$1')).values;
      const size = Math.max(...values.map(Math.abs));
      return [...values].map((value, i) => Math.abs(value - own[i]) / size).slice(4);
    }),
  );
}

describe('rate laws', () => {
  it('gives an enzyme the law of Michaelis and Menten', () => {
    const { text, eliminated, fast } = reduceModel({ model: ENZYME });
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'param E_total = E0',
        'param Km = (koff + kcat)/kon',
        'param Vmax = kcat*E_total',
        "S' = -Vmax*S/(Km + S)",
        "P' = Vmax*S/(Km + S)",
        'C = E_total*S/(Km + S)',
        'E = E_total - C',
      ]),
    );
    expect([fast, eliminated]).toEqual([['C'], ['C', 'E']]);
    expect(reduceModel({ model: exampleText('enzyme') }).text).toContain("x' = -(1 - c)*x/(1 + x)\n");
  });

  it('takes the attracting root of a fast binding, in a form that keeps its digits', () => {
    const { text } = reduceModel({ model: ENZYME, fast: ['bind'] });
    expect(text).toContain('C = 2*E_total*S_total/(b_C + sqrt(b_C^2 - 4*E_total*S_total))\n');
    const { C, S } = tight({ model: text, parameters: { E0: 1e-14 } }).final;
    expect(C / ((1e-14 * S) / (0.51 + S))).toBeCloseTo(1, 12);
  });

  it('follows the attracting root where the linear term changes its sign', () => {
    const model = "x' = -1\n0.001*y' = 1 + x*y - y^2\nx(0) = 2; y(0) = 1\ntime 0..4";
    const { series } = tight({ model: reduceModel({ model }).text });
    const [x, y] = ['x', 'y'].map((name) => columnOf({ series }, name).values);
    x.forEach((value, i) => expect(y[i]).toBeCloseTo((value + Math.sqrt(value ** 2 + 4)) / 2, 12));
  });

  it('keeps a constraint where there is no closed form', () => {
    const { text, constrained } = reduceModel({ model: CUBIC });
    expect(text).toContain('0 = x - y - y^3 for y\n');
    expect(constrained).toEqual(['y']);
  });
});

const MODELS = {
  enzyme: { model: ENZYME },
  binding: { model: ENZYME, fast: ['bind'] },
  inhibited: { model: INHIBITED },
  cubic: { model: CUBIC },
  constrained: {
    model: "x' = -z\n0.01*y' = x - y - z\n0 = z + z^3 - y for z\nx(0) = 2; y(0) = 0\ntime 0..5",
  },
  ring: { model: RING },
  awkward: { model: AWKWARD },
};

describe.each(Object.entries(MODELS))('the written %s model', (name, problem) => {
  it.each([0, 1])('agrees with mgt%i, and states its error', (order) => {
    const { text, maxError } = reduceModel(problem, { order });
    const written = tight({ model: text });
    const error = distance(written, tight(problem));
    expect(error).toBeLessThan(1.05 * maxError);
    expect(error).toBeGreaterThan(0.05 * maxError);
    expect(text).toContain(`Max error: ${maxError.toExponential(1)}`);
    // The scheme solves for Γ₁ only to first order, and crosses a layer at each switch. Both are of the error's own order.
    const share = name === 'awkward' || (['cubic', 'constrained'].includes(name) && order === 1) ? 0.5 : 0.02;
    expect(distance(written, tight(problem, `mgt${order}`))).toBeLessThan(share * maxError + 1e-7);
  });
});

describe('order 1', () => {
  const arguments_ = {
    acosh: '2 + x',
    pow: '1 + x, x',
    atan2: 'x, 1 + x^2',
    mod: '3*x + 9, 4 + x',
    if: 'x > 0, x^2, x',
  };
  const calls = [...SIGNATURES].map(
    ([name, { arity }]) => `${name}(${arguments_[name] ?? (arity > 1 ? 'x^2, 0.1, x' : 'x')})`,
  );

  it.each([
    ...calls,
    'x/(1 + t)',
    '2^x',
    'exp(x)*3*(x - 2)/(1 - exp(-(x - 2)/4))',
    't*x/expm1(2*x)',
    't/(exp(x) - 1)',
  ])('has the derivative of %s', (formula) => {
    const model = `param eps = 1e-3\nx' = 0.1\neps*y' = (${formula}) - y\nf = ${formula}\nx(0) = 0.6; y(0) = 0\ntime 0..1`;
    const { series } = solve({ model: reduceModel({ model }, { order: 1 }).text, samples: 201 });
    const [f, y] = ['f', 'y'].map((name) => columnOf({ series }, name).values);
    expect((f[100] - y[100]) / 1e-3).toBeCloseTo((f[101] - f[99]) * 100, 4);
  });

  it('has the slope of a rate that is 0/0, at that very point', () => {
    const { maxError } = reduceModel({ model: caseText('gate') }, { order: 1 });
    expect(maxError).toBeLessThan(reduceModel({ model: caseText('gate') }).maxError / 20);
  });

  it('has an error of second order in ε, where order 0 has one of first', () => {
    const errors = (order) =>
      [0.004, 0.002, 0.001].map(
        (eps) => reduceModel({ model: exampleText('enzyme'), parameters: { eps } }, { order }).maxError,
      );
    expect(orderOf(errors(0))).toBeCloseTo(1, 1);
    expect(orderOf(errors(1))).toBeCloseTo(2, 1);
  });
});

describe('events', () => {
  it('add to the pools what they add to a species', () => {
    const { text, maxError } = reduceModel({ model: DOSED });
    expect(text).toContain(
      'every 4 from 0 to 12: D_total = D_total + dose\nat 10: R_total = R_total + 0.5\n',
    );
    expect(maxError).toBeLessThan(0.01);
    expect(tight({ model: text }).events).toBe(tight({ model: DOSED }).events);
  });

  it('are carried to order 1 only if the fast equations do not jump', () => {
    expect(() => reduceModel({ model: DOSED }, { order: 1 })).toThrow(/line 5 changes D_total.*order 0/);
    const [rough, fine] = [0, 1].map(
      (order) => reduceModel({ model: exampleText('oral-doses') }, { order }).maxError,
    );
    expect(fine).toBeLessThan(rough / 50);
  });

  it('cannot set a fast variable', () => {
    expect(() => reduceModel({ model: `${exampleText('enzyme')}at 3: y = 0` })).toThrow(
      /sets y, which is fast/,
    );
  });
});

describe('the problem', () => {
  it('gives its values to the written model', () => {
    const { text } = reduceModel({ model: ENZYME, parameters: { kcat: 3 }, initial: { E: 0.01 }, tEnd: 7 });
    expect(text).toMatch(/kcat = 3,[^]*param E_total = 0.01\n[^]*time 0..7\n/);
  });

  it('takes the first split of the check if it names nothing fast, and says so', () => {
    const { fast, notes, maxError } = reduceModel({ model: ENZYME.replace('fast C', '') });
    expect(notes).toEqual([expect.stringContaining(`first split is taken: ${fast[0]}`)]);
    expect(maxError).toBeLessThan(0.05);
  });

  it.each([
    [{ model: "x' = -x\nx(0) = 1" }, {}, /no good split/],
    [{ model: "0.01*y' = -y\ny(0) = 1" }, {}, /Nothing slow is left/],
    [{ model: exampleText('van-der-pol') }, {}, /cannot be solved. At t = /],
    [
      {
        model:
          "A + B <-> C at 900*A*B - 500*C\nC -> B at C\nA(0) = 2; B(0) = 1; C(0) = 0\nfast A, B, C\nP' = C; P(0) = 0; time 0..5",
      },
      {},
      /cannot all be fast/,
    ],
    [{ model: ENZYME }, { order: 2 }, /order 0 or 1/],
    [{ model: ENZYME }, { to: 'cellml' }, /formats are mgt, sbml, ode, latex/],
    [{ model: RING, parameters: { N: 300 } }, {}, /more than 500 variables/],
  ])('is refused with a reason: %#', (problem, options, reason) => {
    expect(() => reduceModel(problem, options)).toThrow(reason);
  });
});

describe('what a written model claims', () => {
  it('counts a start in which the scales are close as error, and not as layer', () => {
    const model =
      "param V = 1\nA' = -125*(A - B); B' = (500*(A - B) - 0.1*B)/V\nfast A\nat 20: V = 200\nA(0) = 1; B(0) = 1; time 0..50";
    const { maxError, text } = reduceModel({ model });
    expect(maxError).toBeGreaterThan(0.3);
    expect(text).toContain('\nB(0) = 1\n');
  });

  it.each([1, 0.01, 50])('finds the attracting root of its constraint at A0 = %d', (A0) => {
    const model =
      'param A0 = 2, n = 2\ndim: n A <-> D at 400*A^n - 100*D\nD -> at 0.3*D\nfast dim\nA(0) = A0; D(0) = 0; time 0..10';
    const [full, written] = [model, reduceModel({ model }).text].map(
      (text) => tight({ model: text, parameters: { A0 } }).final.A,
    );
    expect(written / full).toBeCloseTo(1, 1);
  });

  it('refuses a fast reaction in a volume that changes', () => {
    const model =
      "V' = 0.5; V(0) = 1\nin V: B\nex: A <-> B at 500*(A - B)\nfast ex\nA(0) = 1; B(0) = 0; time 0..5";
    expect(() => reduceModel({ model })).toThrow(/"ex" cannot be fast: a volume/);
  });
});
