import { describe, expect, it } from 'vitest';
import {
  checkModel,
  solve,
  solveReference,
  type RunResult,
  type SchemeSettings,
} from '../../src-worker/index.js';
import { solve as solveOnce } from '../../src-worker/run/solve.js';

/** A run that crawls must fail its test, not hold up the rest. */
const MAX_STEPS = 200_000;
const SCHEMES = ['radau', 'auto', 'mgt', 'mgt0', 'mgt1+1', 'hmm0', 'hmm2', 'hmm0+1'];

const run = (model: string, scheme: string, settings: SchemeSettings = {}, parameters = {}): RunResult =>
  solveOnce(
    { problem: { model, parameters, samples: 41 }, scheme, settings: { tol: 1e-9, ...settings } },
    {},
    ({ steps }) => steps < MAX_STEPS,
  );

type Exact = Record<string, (time: number) => number>;

function errorOf({ series, failure }: RunResult, exact: Exact): number {
  expect(failure).toBeUndefined();
  const errors = Object.entries(exact).flatMap(([name, valueAt]) => {
    const { values } = series.columns.find((column) => column.name === name) ?? { values: [NaN] };
    return Array.from(values, (value, i) => Math.abs(value - valueAt(series.times[i])));
  });
  return Math.max(...errors);
}

const { sin, cos, exp, sqrt, log, abs } = Math;
const ROOT_DECAY = `x' = -y\n0 = y^2 - x for y\nx(0) = 4\ny(0) = 30\ntime 0..2`;
const ON_ROOT: Exact = { x: (t) => (2 - t / 2) ** 2, y: (t) => 2 - t / 2 };
const ROTATION: Exact = { x: cos, v: (t) => -sin(t), a: (t) => -cos(t), b: (t) => -sin(t) };
const rotation = (constraints: string): string =>
  `x' = b\nv' = a\n${constraints}\nx(0) = 1\nv(0) = 0\ntime 0..6`;

const CASES: Record<string, [string, Exact]> = {
  'a root, from a poor guess': [ROOT_DECAY, ON_ROOT],
  'the opposite sign, in other units': [ROOT_DECAY.replace('y^2 - x', '1e-12*(x - y^2)'), ON_ROOT],
  'the root that the guess chooses': [
    ROOT_DECAY.replace('30', '-1'),
    { x: (t) => (2 + t / 2) ** 2, y: (t) => -2 - t / 2 },
  ],
  'an exponential': [
    `x' = -exp(y)\n0 = exp(y) - x for y\nx(0) = 50\ntime 0..5`,
    { x: (t) => 50 * exp(-t), y: (t) => log(50) - t },
  ],
  'coupled constraints': [rotation('0 = a + b + x - v for a\n0 = a - b + x + v for b'), ROTATION],
  'constraints that name each other’s variable': [rotation('0 = b - v for a\n0 = a + x for b'), ROTATION],
  'a pivot that passes through zero': [
    rotation('0 = x*(a + x) + v*(b - v) for a\n0 = x*(b - v) - v*(a + x) for b'),
    ROTATION,
  ],
  'a variable that stays at zero': [
    rotation('0 = a + x for a\n0 = b - v + z for b\n0 = 3*z + 0.1*a + 0.1*x + 0.7*(b - v) for z'),
    { ...ROTATION, z: () => 0 },
  ],
  'no differential equation': [`0 = y^3 + y - sin(t)^3 - sin(t) for y\ntime 0..6`, { y: sin }],
  'a switch in time': [
    `x' = y\n0 = if(t < 1, y - 1, -2 - y) for y\nx(0) = 0\ntime 0..2`,
    { x: (t) => (t < 1 ? t : 3 - 2 * t), y: (t) => (t < 1 ? 1 : -2) },
  ],
  'a kink in the constrained variable': [
    `x' = cos(t)\n0 = 2*y + abs(y) - x for y\nx(0) = 0\ntime 0..7`,
    { y: (t) => (2 * sin(t) - abs(sin(t))) / 3 },
  ],
  'a jump that the constrained variable throws': [
    `x' = 1\n0 = y - x - heav(y - 1.01) for y\nx(0) = 0\ntime 0..2`,
    { y: (t) => (t < 1.01 ? t : t + 1) },
  ],
  'events that set a variable and a parameter': [
    `param k = 1\nx' = -k*y^2\n0 = k*y^2 - x for y\nx(0) = 1\ny(0) = 2\nat 1: x = 1\nat 2: k = 4\ntime 0..4`,
    { y: (t) => sqrt(exp(t < 1 ? -t : 1 - t) / (t < 2 ? 1 : 4)) },
  ],
  'an event that a constraint sets off': [
    `x' = 1\n0 = y^2 - x for y\nx(0) = 1\ny(0) = 1\nwhen y > 1.41: x = 1\ntime 0..4`,
    { y: (t) => sqrt(1 + (t % (1.41 ** 2 - 1))) },
  ],
  'a chain that starts from zero': [
    `index k = 1..6\nu[k]' = u[k-1]\n0 = u[0]^3 + u[0] - 2 for u[0]\nu[k](0) = 0\ntime 0..2`,
    { 'u[6]': (t) => t ** 6 / 720 },
  ],
  'a family': [
    `param n = 20\nindex i = 1..n\nu[i]' = -w[i]\n0 = 2*w[i] - w[i-1] - w[i+1] - u[i] for w[i]\nw[0] = 0\nw[n+1] = 0
u[i](0) = sin(pi*i/(n+1))\ntime 0..0.1`,
    { 'u[7]': (t) => sin(Math.PI / 3) * exp(-t / (2 - 2 * cos(Math.PI / 21))) },
  ],
};

describe.each(SCHEMES)('%s', (scheme) => {
  it.each(Object.keys(CASES))('solves %s', (name) => {
    const [model, exact] = CASES[name];
    const result = run(model, scheme);
    expect(errorOf(result, exact)).toBeLessThan(2e-7);
    expect(result.warnings).toEqual([]);
  });

  it.each([
    ['a fold', `x' = -1\n0 = y^2 - x for y\nx(0) = 1\ny(0) = 1\ntime 0..2`, 1, /ends, as at a fold/],
    [
      'an impasse',
      `x' = -1/y\n0 = y^2 - x for y\nx(0) = 1\ny(0) = 1\ntime 0..2`,
      2 / 3,
      /ends, as at a fold/,
    ],
    [
      'a fold with a root beyond',
      `x' = -1\n0 = y^3 - 3*y - x for y\nx(0) = 0\ny(0) = 2\ntime 0..3`,
      2,
      /fold/,
    ],
    ['roots that cross', `x' = -1\n0 = y*(y - x) for y\nx(0) = 1.03\ny(0) = 0\ntime 0..2`, 1.03, /singular/],
    ['a pole', `x' = -1\n0 = x*y - 1 for y\nx(0) = 1.03\ntime 0..2`, 1.03, /singular/],
    [
      'an event',
      `x' = 0\n0 = y^2 - x for y\nx(0) = 1\ny(0) = 1\nat 1: x = -1\ntime 0..2`,
      1,
      /event.*no root/,
    ],
    [
      'a switch',
      `x' = 1\n0 = y^2 - 1 + 3*heav(x - 1) for y\nx(0) = 0\ny(0) = 1\ntime 0..2`,
      1,
      /switch.*no root/,
    ],
    [
      'the start',
      `x' = y\n0 = y^2 + x for y\nx(0) = 1\ny(0) = 3\nat 1: x = 0`,
      0,
      /no consistent start.*no root/,
    ],
    ['a flat guess', `x' = y\n0 = y^2 - x for y\nx(0) = 1`, 0, /no consistent start.*singular at y = 0/],
  ])('fails at %s', (_, model, time, cause) => {
    const { failure } = run(model, scheme);
    expect(failure?.cause).toMatch(cause);
    expect(failure?.cause).toContain('line 2');
    expect(failure?.kind).toBe('constraint');
    expect(failure?.time).toBeCloseTo(time, 4);
  });

  it('does not blame a constraint for a blow-up', () => {
    const { failure } = run(`x' = y\n0 = y - x^2 for y\nx(0) = 1\ntime 0..2`, scheme);
    expect(failure?.kind).toBe('blow-up');
    expect(failure?.time).toBeCloseTo(1, 4);
  });
});

describe('constraints beside fast variables', () => {
  // The fast variable is drawn in only through the constraint: with z held, it would be repelled.
  const model = (sign: number): string =>
    `param eps = 0.01\nx' = -y\neps*y' = y + z\n0 = ${sign}*(z + 2*y - x) for z\nx(0) = 1\ny(0) = 0\ntime 0..2`;
  const exactEnd = (eps: number): number => {
    const [slow, fast] = [1, -1].map((sign) => (-1 + sign * sqrt(1 - 4 * eps)) / (2 * eps));
    return (fast * exp(2 * slow) - slow * exp(2 * fast)) / (fast - slow);
  };
  const errorAt = (scheme: string, eps: number, sign = 1): number =>
    abs(run(model(sign), scheme, { tol: 1e-12 }, { eps }).final.x - exactEnd(eps));

  it.each([
    ['hmm0', 1],
    ['hmm1', 2],
    ['hmm2', 3],
    ['hmm0+1', 2],
    ['mgt0', 1],
    ['mgt1', 2],
    ['mgt1+1', 3],
  ])('%s keeps the order %i in ε', (scheme, order) => {
    for (const sign of [1, -1])
      expect(Math.log2(errorAt(scheme, 0.004, sign) / errorAt(scheme, 0.002, sign))).toBeCloseTo(order, 0);
  });

  it.each(['radau', 'auto', 'mgt'])('%s meets its tolerance', (scheme) => {
    for (const sign of [1, -1]) expect(errorAt(scheme, 1e-3, sign)).toBeLessThan(1e-10);
  });

  it('are checked as the motion along the constraints', () => {
    const { modes, splits, assumptions } = checkModel({ model: model(1) });
    expect(modes.map((scales) => scales[0])).toEqual([expect.closeTo(0.0101, 4), expect.closeTo(0.99, 2)]);
    expect(splits[0]).toMatchObject({ fast: ['y'], slow: ['x'] });
    expect(assumptions?.decayRate.at(-1)).toBeCloseTo(100, 6);
  });
});

describe('constraints', () => {
  it.each(['radau', 'auto', 'mgt'])('let %s leave a square root’s zero, and underflow', (scheme) => {
    const filling = `x' = 1\nv' = y\n0 = y - sqrt(x) for y\nx(0) = 0\nv(0) = 0\ntime 0..9`;
    expect(run(filling, scheme).final.v).toBeCloseTo(18, 6);
    const pulse = `x' = y\n0 = y - 100*exp(-(100*(t - 5))^2) for y\nx(0) = 0\ntime 0..10`;
    expect(run(pulse, scheme).final.x).toBeCloseTo(sqrt(Math.PI), 6);
  });

  it('tell a flat guess from a singular system', () => {
    const { failure } = run(`x' = y\n0 = min(y, 1) - 0.5 for y\ny(0) = 50`, 'auto');
    expect(failure?.remedy).toContain('first guess');
  });

  it('leave hmm0 the order 4 of its steps', () => {
    const [model, exact] = CASES['an exponential'];
    const [coarse, fine] = [0.125, 0.0625].map((dt) => errorOf(run(model, 'hmm0', { dt }), exact));
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
  });

  it.each(Object.keys(CASES))('have a reference for %s', (name) => {
    const [model, exact] = CASES[name];
    expect(errorOf(solveReference({ model, samples: 41 }), exact)).toBeLessThan(1e-11);
  });

  it('start afresh from the guess for each value of a parameter', () => {
    const model = `param a = 4\nx' = y\n0 = y^2 - a for y\nx(0) = 0\ny(0) = -1\ntime 0..1`;
    for (const a of [4, 9, 4]) expect(solve({ model, parameters: { a } }).final.x).toBeCloseTo(-sqrt(a), 8);
  });

  it.each([
    [`x' = y\n0 = x - sin(t) for y`, /Line 2.*does not vary with y.*index above 1/],
    [`x' = y + z\n0 = y - x for y\n0 = y^2 - 1 for z`, /Line 3.*lines 2 and 3 contain only y/],
    [
      `x' = y\n0 = 0.1*y + 0.7*z - x for y\n0 = 0.3*y + 2.1*z for z`,
      /Line 2.*lines 2 and 3 cannot determine y and z/,
    ],
    [`x' = y\n0 = y - x for y\nat 1: y = 2`, /Line 3.*cannot set y, which follows its constraint/],
    [`x' = y\n0 = y - x`, /Line 2.*names the variable/],
    [`x' = y\ny = 2*x for y`, /Line 2.*0 on its left/],
    [`x' = y\n0 = y - x for y, z`, /Line 2.*one variable or family/],
    [`x' = 1\n0 = x for x`, /Line 2.*already defined on line 1/],
  ])('refuse %j', (model, reason) => {
    expect(() => run(model, 'auto')).toThrow(reason);
  });

  it.each<[string, SchemeSettings]>([
    ['rk4', {}],
    ['rk8', {}],
    ['imex', {}],
    ['projective', {}],
    ['hmm1', { micro: 'euler' }],
    ['hmm1', { layerDt: 0.1 }],
  ])('are refused by %s with %j', (scheme, settings) => {
    expect(() => run(ROOT_DECAY, scheme, settings)).toThrow(
      /cannot solve the constraint on line 2\. (Use|Leave)/,
    );
  });
});
