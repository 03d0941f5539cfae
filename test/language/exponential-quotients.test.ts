import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { importXpp } from '../../src-worker/import/xpp/import-xpp.js';
import { exprelDerivative } from '../../src-worker/system/special-functions.js';
import { Intervals } from '../../src-worker/solvers/events/intervals.js';
import { lambda, parameter, rateRule, sbml } from '../import/sbml-text.js';
import { run, soundRun } from '../support/runs.js';
import { initialOutputs, initialRates, jacobianAt, lower, ratesAt } from './evaluate.js';

/** ∫ sⁿ exp(xs) ds over 0..1, by Simpson's rule and Richardson's step. */
function moment(x, n = 0) {
  const simpson = (parts) => {
    let sum = 0;
    for (let i = 0; i <= parts; i++)
      sum += (i % parts === 0 ? 1 : i % 2 ? 4 : 2) * (i / parts) ** n * Math.exp((x * i) / parts);
    return sum / (3 * parts);
  };
  return (16 * simpson(4096) - simpson(2048)) / 15;
}
const expectNear = (found, wanted, tolerance = 1e-13) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(tolerance * Math.abs(wanted));

const OFFSETS = [0, 2 ** -48, -(2 ** -48), 2 ** -30, -(2 ** -12), 0.5, -7, 40];

test.each([0, 1e-300, -1e-9, 0.3, -1, 1, 1.01, -2.5, 3, 12, -20])('exprel and its derivatives at %d', (x) => {
  const system = lower("x' = exprel(x)");
  expectNear(ratesAt(system, [x])[0], moment(x));
  expectNear(jacobianAt(system, [x])[0][0], moment(x, 1));
  for (const n of [2, 3]) expectNear(exprelDerivative(x, n), moment(x, n));
});

test('expm1 and log1p keep their digits near 0', () => {
  const system = lower("x' = expm1(x)\ny' = log1p(y)");
  const [expm1, log1p] = ratesAt(system, [1e-10, 1e-10]);
  expectNear(expm1, 1e-10 + 5e-21);
  expectNear(log1p, 1e-10 - 5e-21);
  const [[ofExpm1], [, ofLog1p]] = jacobianAt(system, [-50, 3]);
  expectNear(ofExpm1, Math.exp(-50));
  expectNear(ofLog1p, 0.25);
});

test("a model's own expm1, log1p and exprel keep their meaning", () => {
  const model =
    "param log1p = 3\nexpm1 = 5\nexprel(a, b) = a*b\nx' = exprel(log1p, expm1)\ny' = x/(exp(x) - 1)";
  expect(initialRates(model)).toEqual({ x: 15, y: 1 });
});

describe.each([
  ['(v + 23)/(exp((v + 23)/5) - 1)', 5, 0.2],
  ['0.28*(v + 23)/(1 - exp(-(v + 23)/5))', 1.4, -0.2],
  ['-0.1*(23 + v)/(exp(-0.1*(v + 23)) - 1)', 1, -0.1],
  ['(-v - 23)/(-1 + exp((v + 23)/k))', -5, 0.2],
  ['(0.1*v + 2.3)/(1 - exp(-0.2*v - 4.6))', 0.5, -0.2],
  ['(v + 23)/(10*exp((v + 23)/5) - 10)', 0.5, 0.2],
  ['(v + 23)/(2*(exp((v + 23)/5) - 1))/k', 0.5, 0.2],
  ['3/(exp((v + 23)/5) - 1)*(v + 23)', 15, 0.2],
  ['(v + 23)*(exp((v + 23)/5) - 1)^-1', 5, 0.2],
  ['(v + 23)/(exp(1)^((v + 23)/5) - 1)', 5, 0.2],
  ['(v + 23)/expm1((v + 23)/5)', 5, 0.2],
  ['1/((exp((v + 23)/5) - 1)/(v + 23))', 5, 0.2],
  ['g*(v + 23)/(exp((v + 23)/g) - 1)', 4, 0.5],
  ['shifted/below', 5, 0.2],
  ['trap(-(v + 23), k)', 5, -0.2],
  ['shifted/less1(shifted/k)', 5, 0.2],
])('%s', (formula, limit, slope) => {
  const rest = `param k = 5\nshifted = v + 23\ngrown = exp(shifted/k)\nbelow = grown - 1
    trap(x, y) = x/(exp(x/y) - 1)\nless1(x) = exp(x) - 1\nm' = ${formula}\ng' = 0\ng(0) = 2`;
  const exact = (offset) => limit / moment(slope * offset);

  test('has its digits and its slope through the 0/0', () => {
    const system = lower(`v' = 0\n${rest}`);
    for (const offset of OFFSETS) {
      const state = [offset - 23, 0, 2];
      expectNear(ratesAt(system, state)[1], exact(offset));
      const [value, derivative] = [0, 1].map((n) => moment(slope * offset, n));
      expectNear(jacobianAt(system, state)[1][0], (-limit * slope * derivative) / value ** 2, 1e-12);
    }
  });

  test('has them where the voltage is a parameter', () => {
    for (const offset of OFFSETS)
      expectNear(initialRates(`param v = ${offset - 23}\n${rest}`).m, exact(offset));
  });
});

test('initial values, parameters and families have the limit too', () => {
  const found = initialOutputs(`param v0 = -40, atRest = alpha(v0)
    alpha(v) = 0.1*(v + 40)/(1 - exp(-(v + 40)/10))
    index i = 1..3
    half[i] = 10*i
    v[i]' = 0; v[i](0) = 10*i
    u[i] = (v[i] - half[i])/i
    grown[i] = exp(u[i])
    direct[i] = (v[i] - half[i])/(exp((v[i] - half[i])/i) - 1)
    named[i] = (half[i] - v[i])/(1 - grown[i])
    fixed[i] = (i - 2)/(exp((i - 2)/4) - 1)
    m' = 0; m(0) = alpha(v0) + atRest`);
  expectNear(found.m, 2);
  expectNear(found['fixed[2]'], 4);
  for (const i of [1, 2, 3]) for (const name of ['direct', 'named']) expectNear(found[`${name}[${i}]`], i);
});

test.each([
  ['v*(2 - 3*exp(-v/4))/(1 - exp(-v/4))', 0, -4],
  ['v^2*exp(v)/(exp(v) - 1)^2', 0, 1],
  ['(1 - exp(-3*v))/(1 - exp(-v))', 0, 3],
  ['(1 - exp(-v/zero))/v', 2, 0.5],
  ['(v + 1e-9)/(exp(v) - 1)', 0, Infinity],
  ['v/(exp(v) - 1.5)', 0, -0],
  ['v/(exp(v) + 1)', 1, 1 / (Math.E + 1)],
])('%s at v = %d is %d', (formula, v, value) => {
  expect(ratesAt(lower(`v' = ${formula}\nzero' = 0`), [v, 0])[0]).toBeCloseTo(value, 14);
});

test.each(['auto', 'radau', 'hmm0', 'hmm2'])('%s holds a gate at the voltage of its 0/0', (scheme) => {
  const model = readFileSync(new URL('../cases/gate.mgt', import.meta.url), 'utf8');
  const { final } = run(model, scheme);
  expectNear(final.m, 1 / 2.4, 1e-9);
  expectNear(final.rate, 1.4, 1e-9);
});

test.each([
  ['exprel(x)', (x) => moment(x, 1), (x) => moment(x, 2), (x) => moment(x, 3), moment],
  ['expm1(x)', Math.exp, Math.exp, Math.exp, Math.expm1],
  [
    'log1p(x/8)',
    (x) => 1 / (8 + x),
    (x) => -((8 + x) ** -2),
    (x) => 2 * (8 + x) ** -3,
    (x) => Math.log1p(x / 8),
  ],
])('the power series of %s gives the slow manifold', (formula, first, second, third, value) => {
  // With x' = 1, the manifold of order 3 is f − εf′ + ε²f″ − ε³f‴.
  const eps = 0.02;
  for (const end of [-3, -2, -1e-7, 0, 1.9, 2.1]) {
    const model = `x' = 1\n${eps}*y' = ${formula} - y\nx(0) = ${end - 3}\ny(0) = 0\ntime 0..3`;
    const { final } = run(model, 'hmm3', { derivative: 'taylor' });
    expectNear(final.y, value(end) - eps * first(end) + eps ** 2 * second(end) - eps ** 3 * third(end), 1e-9);
  }
});

test('bounds over a stretch of time hold every value in it', () => {
  for (const formula of ['exprel(t)', 'expm1(-t)', 'log1p(t/4)', 't/(exp(t/(t + 5)) - 1)']) {
    const system = lower(`x' = ${formula}`);
    const root = system.rates[0].value;
    const bounds = Object.assign(new Intervals([root], new Float64Array()), { from: -1, to: 2 });
    bounds.evaluate();
    const [low, high] = [bounds.low, bounds.high].map((ends) => ends[bounds.placeOf(root, 0)]);
    expect(high - low).toBeLessThan(20);
    for (const t of [-1, -0.3, 0, 1, 2]) {
      const [value] = ratesAt(system, [0], t);
      expect(value >= low && value <= high).toBe(true);
    }
  }
});

test('imports that start at the 0/0 have its limit', () => {
  const xpp = importXpp("am(v)=.1*(v+40)/(1-exp(-(v+40)/10))\nv'=0\nm'=am(v)\ninit v=-40,m=0\n@ total=2");
  expect(xpp.notes).toEqual([expect.stringMatching(/XPPAUT takes 0 for it; here it has its limit/)]);
  expectNear(soundRun(xpp.text, 'auto').final.m, 2);
  const file = sbml({
    FunctionDefinitions: [
      lambda('gate', ['x'], ['divide', 'x', ['minus', ['power', '<exponentiale/>', ['divide', 'x', 4]], 1]]),
    ],
    Parameters: [parameter('v', 0), parameter('m', 0)],
    Rules: [rateRule('v', 0), rateRule('m', ['<ci>gate</ci>', 'v'])],
  });
  expectNear(soundRun(importSbml(file).text, 'auto').final.m, 400);
});
