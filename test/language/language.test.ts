import { describe, expect, it } from 'vitest';
import { parseModel } from '../../src-worker/language/model.js';
import { evaluateConstant } from '../../src-worker/system/parameters.js';
import { initialOutputs, initialRates, lower, ratesAt } from './evaluate.js';

const fastNames = (model, rest?) => {
  const system = lower(model, rest);
  return system.names.slice(system.slowCount);
};

describe('derivatives', () => {
  it.each(["y' = 6", 'dy/dt = 6', 'dy / dt=6', 'y′ = 6', 'y’ = 6'])('reads %s as slow', (line) => {
    expect(initialRates(line)).toEqual({ y: 6 });
    expect(fastNames(line)).toEqual([]);
  });

  it.each([
    ["eps*y'", 12],
    ['eps*dy/dt', 12],
    ["eps^2*y'", 24],
    ["eps*C*y'", 3],
    ["eps/C*y'", 48],
    ["(eps + eps)*y'", 6],
  ])('divides by the factor in %s, and makes the variable fast', (left, rate) => {
    const model = `param eps = 0.5, C = 4\n${left} = 6`;
    expect(initialRates(model)).toEqual({ y: rate });
    expect(fastNames(model)).toEqual(['y']);
  });

  const unscaled = "fast y, z\ny' = 1\nx' = 2\nz' = 3";
  it('puts the variables of a fast line after the slow ones, and lists outputs as written', () => {
    const system = lower(unscaled);
    expect(system.names).toEqual(['x', 'y', 'z']);
    expect(ratesAt(system)).toEqual([2, 1, 3]);
    expect(system.outputs.map(({ name, role }) => `${name} ${role}`)).toEqual(['y fast', 'x slow', 'z fast']);
  });

  it('lets a problem choose other fast variables without changing the equations', () => {
    expect(fastNames(unscaled, { fast: ['x'] })).toEqual(['x']);
    expect(initialRates("x' = 1\n0.5*y' = 1", { fast: ['x'] })).toEqual({ x: 1, y: 2 });
  });

  it('gives t the time', () => {
    expect(ratesAt(lower("x' = t*x + pi"), [2], 3)).toEqual([6 + Math.PI]);
  });
});

describe('definitions', () => {
  const lines = [
    'param b = 2*a',
    'param a = 3',
    'q = f(x) + r',
    'r = b*x',
    'f(v) = v^2',
    "x' = q",
    'x(0) = b',
    'time a..2*b',
  ];

  it('come in any order', () => {
    for (const order of [lines, [...lines].reverse()]) {
      expect(initialOutputs(order.join('\n'))).toEqual({ x: 6, q: 72, r: 36 });
      expect(initialRates(order.join('\n'))).toEqual({ x: 72 });
    }
  });

  it('follow an overridden parameter, unless overridden themselves', () => {
    const followed = lower(lines.join('\n'), { parameters: { a: 5 } });
    expect([followed.parameters.get('b'), followed.initial[0], followed.start, followed.end]).toEqual([
      10, 10, 5, 20,
    ]);
    expect(lower(lines.join('\n'), { parameters: { a: 5, b: 7 } }).initial[0]).toBe(7);
    expect(lower(lines.join('\n'), { parameters: { a: 5 }, tEnd: '100/a' }).end).toBe(20);
  });

  it('may form a long chain', () => {
    const chain = Array.from({ length: 5000 }, (_, i) => `q${i} = q${i + 1} + 1`);
    expect(initialRates(["x' = q0", ...chain, 'q5000 = x'].join('\n'))).toEqual({ x: 5000 });
  });

  it('let an argument hide a variable, but not inside a quantity that the function uses', () => {
    expect(initialRates("f(x) = x + q\nq = x\nx' = f(10)\nx(0) = 1")).toEqual({ x: 11 });
  });

  it('warn of a missing initial value and time span', () => {
    const system = lower("x' = 1");
    expect([system.initial[0], system.start, system.end]).toEqual([0, 0, 10]);
    expect(system.warnings).toEqual([
      expect.stringContaining('"x" has no initial value'),
      expect.stringContaining('no time span'),
    ]);
    expect(parseModel("param a = 1\nx' = a").warnings).toMatchObject([{ line: 2, column: 1 }]);
    expect(lower(lines.join('\n')).warnings).toEqual([]);
  });

  it.each(['0..100', '0...100', '0 … 100', '0.0..1e2', '0 .. 100.'])('read the span %s', (span) => {
    expect(lower(`x' = 1\ntime ${span}`)).toMatchObject({ start: 0, end: 100 });
  });
});

describe('precedence', () => {
  it.each([
    ['2^3^2', 512],
    ['2**3**2', 512],
    ['-2^2', -4],
    ['(-2)^2', 4],
    ['2^-1', 0.5],
    ['2^-1*4', 2],
    ['2^-2^2', 1 / 16],
    ['8/4/2', 1],
    ['8-4-2', 2],
    ['1+2*3', 7],
    ['8/-2*4', -16],
    ['2--3', 5],
    ['1 + 1 < 3', 1],
    ['1 or 0 and 0', 1],
    ['not 1 > 2', 1],
    ['1 && !0', 1],
    ['−2·3²', -18],
    ['2×10⁻¹', 0.2],
    ['.5e1', 5],
  ])('%s is %d', (text, value) => expect(evaluateConstant(text)).toBe(value));
});

describe('names', () => {
  it('are case-sensitive and may be Greek, in either form of a letter', () => {
    const model = "param ε = 0.5, a = 1, A = 2, µ = 3\nϵ*θ' = a + 10*A\ndφ₁/dt = μ*π";
    expect(initialRates(model)).toEqual({ θ: 42, φ1: 3 * Math.PI });
    expect(initialRates(model, { parameters: { ϵ: 1 } }).θ).toBe(21);
  });

  it.each(
    'constructor __proto__ toString Math eval this function NaN Infinity time fast param index periodic sum exp e d dt'.split(
      ' ',
    ),
  )('%s is just a name', (name) => {
    expect(initialRates(`param ${name} = 2\nx' = ${name}`, { parameters: { [name]: 3 } })).toEqual({ x: 3 });
    expect(initialRates(`${name} = 2\nx' = ${name}`)).toEqual({ x: 2 });
    expect(ratesAt(lower(`${name}' = -${name}\n${name}(0) = 2`))).toEqual([-2]);
    expect(ratesAt(lower(`d${name}/dt = 4`))).toEqual([4]);
  });
});

describe('layout', () => {
  it('takes a byte order mark, any line end, tabs, comments and semicolons', () => {
    const model = "\ufeff# A title\r\n\tx'\u00a0= -x # decay\r\rx(0) = 2; y' = x;\n";
    expect(initialRates(model)).toEqual({ x: -2, y: 2 });
  });

  it('joins lines at an operator, a bracket or a comma', () => {
    const model = "param a = 1,\n  b = 2\nx' = a +\n  b # so far 3\n  - max(a,\n  b\n)\n(a/b)*y' = 1";
    expect(initialRates(model)).toEqual({ x: 1, y: 2 });
  });
});
