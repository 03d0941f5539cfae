/** Input at a limit of docs/limits.md gives the right answer, and one step past it is refused by name. */
import { describe, expect, test } from 'vitest';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { importXpp } from '../../src-worker/import/xpp/import-xpp.js';
import { XPP_LIMITS } from '../../src-worker/import/xpp/limits.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { MODEL_LIMITS } from '../../src-worker/base/limits.js';
import { parseModel } from '../../src-worker/language/model.js';
import { typesetModel } from '../../src-worker/language/tex.js';
import { assign, initially, lambda, mathml, parameter, rateRule, sbml, tag } from '../import/sbml-text.js';
import { run } from '../support/runs.js';

const list = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const lines = (count, line) => list(count, line).join('\n');
const wrapped = (count, before, inner, after = ')') => before.repeat(count) + inner + after.repeat(count);
const padded = (text, length) => `${text}\n#`.padEnd(length, '.');

/** Every case is a way of writing x' = −x, which ends at 1/e. */
const mgt = (rate, rest = '') => `x' = ${rate}\nx(0) = 1\ntime 0..1\n${rest}`;
const ode = (rate, rest = '') => `x'=${rate}\nx(0)=1\n@ total=1\n${rest}`;
const xml = (rate, { Parameters = [], Rules = [], ...rest } = {}) =>
  sbml({ ...rest, Parameters: [parameter('x', 1), ...Parameters], Rules: [rateRule('x', rate), ...Rules] });
const DECAY = mathml(['minus', 'x']);
const chain = (count, last) =>
  `${lines(count - 1, (i) => `f${i}(a)=f${i + 1}(a)`)}\nf${count - 1}(a)=${last}`;

const { characters, nameLength, depth, nesting, callDepth } = MODEL_LIMITS;

function holdsToItsEdge(read, schemes = ['auto', 'radau']) {
  return (_, limit, write, refusal) => {
    const model = read(write(limit));
    for (const scheme of schemes)
      expect(run({ model, tEnd: 1, samples: 2, store: ['x'] }, scheme).final.x).toBeCloseTo(1 / Math.E, 6);
    typesetModel(parseModel(model), 20);
    const past = () => run(read(write(limit + 1)), schemes[0]);
    expect(past).toThrow(InputError);
    expect(past).toThrow(refusal);
  };
}

describe('a model', () => {
  test.each([
    ['characters', characters, (n) => padded(mgt('-x'), n), /5000000 characters/],
    ['characters in a name', nameLength, (n) => mgt(`-${'q'.repeat(n)}`, `${'q'.repeat(n)} = x`), /1000/],
    ['characters in a number', nameLength, (n) => mgt(`-x*${'1.'.padEnd(n, '0')}`), /1000/],
    ['terms', depth, (n) => mgt(`-x${' + 0'.repeat(n - 1)}`), /chain at most 1500/],
    ['factors', depth, (n) => mgt(`-x${'*g'.repeat(n - 1)}`, "g' = 0; g(0) = 1"), /chain at most 1500/],
    ['brackets', nesting, (n) => mgt(`0 - ${wrapped(n, '(0 + 1*', 'x')}`), /nest at most 200/],
    ['calls', nesting, (n) => mgt(`0 - ${wrapped(n, 'abs(', 'x')}`), /nest at most 200/],
    ['signs', nesting, (n) => mgt(`0 - ${'-'.repeat(n)}x`), /nest at most 200/],
    ['powers', nesting, (n) => mgt(`0 - x${'^1'.repeat(n)}`), /nest at most 200/],
    ['functions in a chain', callDepth, (n) => mgt('f0(x)', chain(n - 1, '-a')), /limit is 1700/],
    [
      'operations under a parameter',
      callDepth,
      (n) => mgt('-p*x', `param p = q0\n${lines(n, (i) => `q${i} = 1*q${i + 1}`)}\nq${n} = 1`),
      /limit is 1700/,
    ],
    ['arguments', MODEL_LIMITS.arguments, (n) => mgt(`-max(x${', -1'.repeat(n - 1)})`), /1000 arguments/],
    [
      'subscripts',
      MODEL_LIMITS.arguments,
      (n) => mgt(`-q[${list(n, () => 1)}]`, `q[${list(n, () => 1)}] = x`),
      /1000 arguments or subscripts/,
    ],
  ])(
    'at its limit of %s',
    holdsToItsEdge((text) => text),
  );

  test.each([
    [
      'variables',
      MODEL_LIMITS.variables,
      (n) => mgt('-x', `index k = 2..${n}\ny[k]' = 0`),
      /1000000 variables/,
    ],
    [
      'variables and quantities',
      MODEL_LIMITS.members,
      (n) => mgt('-x', `index k = 1..1e6\nindex j = 2..${n - 2e6}\na[k] = x; b[k] = x; c[j] = x`),
      /3000000 variables and quantities/,
    ],
    ['terms of sums', MODEL_LIMITS.terms, (n) => mgt(`-x*sum(k, 1)/${n}`, `index k = 1..${n}`), /20000000/],
  ])(
    'at its limit of %s',
    holdsToItsEdge((text) => text, ['rk8']),
  );

  test.each([
    ['quantities', (n) => mgt('-q0', `${lines(n, (i) => `q${i} = q${i + 1}`)}\nq${n} = x`)],
    [
      'constant quantities',
      (n) => mgt('-p*x', `param p = q0\n${lines(n, (i) => `q${i} = q${i + 1}`)}\nq${n} = 1`),
    ],
    ['parameters', (n) => mgt('-p0*x', `${lines(n, (i) => `param p${i} = p${i + 1}`)}\nparam p${n} = 1`)],
    ['members', (n) => mgt('-q[0]', `${lines(n, (i) => `q[${i}] = q[${i + 1}]`)}\nq[${n}] = x`)],
  ])('with a chain of 5,000 %s, which has no limit of its own', (_, write) => {
    expect(run({ model: write(5000), samples: 2, store: ['x'] }, 'rk8').final.x).toBeCloseTo(1 / Math.E, 6);
  });

  test('with a sum in each function of the longest chain', () => {
    const count = Math.floor((callDepth - 2) / 2);
    const functions = lines(count, (i) => `f${i}(a) = sum(k, f${i + 1}(a))`);
    const model = mgt('f0(x)', `index k = 1..1\n${functions}\nf${count}(a) = -a`);
    expect(run(model, 'radau').final.x).toBeCloseTo(1 / Math.E, 6);
  });
});

describe('an .ode file', () => {
  test.each([
    [
      'lines',
      XPP_LIMITS.lines,
      (n) =>
        ode(
          '-x',
          lines(n - 3, (i) => `par p${i}=1`),
        ),
      /50000 lines/,
    ],
    ['lines of an array', XPP_LIMITS.lines, (n) => ode('-x', `par p[4..${n}]=1`), /50000 lines/],
    ['characters', XPP_LIMITS.characters, (n) => padded(ode('-x'), n), /2000000 characters/],
    [
      'tokens',
      XPP_LIMITS.formula,
      (n) => ode(`${'-x'.padStart(2 + (n % 2), '+')}${'+0'.repeat((n - 2) >> 1)}`),
      /at most 2000/,
    ],
    ['tokens of sums', XPP_LIMITS.summed / 4, (n) => ode(`-x*sum(1,${n})of(1)/${n}`), /at most 1000000/],
    ['brackets', XPP_LIMITS.nesting, (n) => ode(`0-${wrapped(n, '(0+1*', 'x')}`), /at most 60/],
    ['functions in a chain', callDepth, (n) => ode('f0(x)', chain(n - 1, '-a')), /limit is 1700/],
  ])(
    'at its limit of %s',
    holdsToItsEdge((file) => importXpp(file).text),
  );
});

describe('an SBML file', () => {
  const countOf = (file) => file.match(/<[a-z]/gi).length;
  const piece = (i) => tag('piece', {}, mathml(i ? 7 : DECAY) + mathml(['gt', 'x', i]));
  const calls = (n) =>
    list(n, (i) => lambda(`f${i}`, ['a'], [i < n - 1 ? `<ci>f${i + 1}</ci>` : 'minus', 'a']));
  test.each([
    [
      'elements',
      500_000,
      (n) =>
        xml(DECAY).replace(
          '</model>',
          `<annotation>${'<a/>'.repeat(n - countOf(xml(DECAY)) - 1)}</annotation></model>`,
        ),
      /500000 elements/,
    ],
    [
      'nested elements',
      1000,
      (n) => xml(wrapped(n - 7, '<apply><plus/>', DECAY, '<cn>0</cn></apply>')),
      /at most 1000 deep/,
    ],
    ['arguments', 1000, (n) => xml(['max', DECAY, ...list(n - 1, () => -9)]), /cannot take 1001/],
    ['pieces', 199, (n) => xml(tag('piecewise', {}, list(n, piece).reverse().join(''))), /200 pieces/],
    [
      'repeated terms',
      100_000,
      (n) => xml(['times', DECAY, ['leq', ...list(n + 2, () => 1)]]),
      /more than 100000 terms/,
    ],
    [
      'functions in a chain',
      callDepth,
      (n) => xml(['<ci>f0</ci>', 'x'], { FunctionDefinitions: calls(n - 1) }),
      /nest too deeply/,
    ],
  ])(
    'at its limit of %s',
    holdsToItsEdge((file) => importSbml(file).text),
  );

  test('with an initial value that rests on a chain of 5,000 rules', () => {
    const file = xml(['times', 'p', DECAY], {
      Parameters: [parameter('p'), ...list(5001, (i) => parameter(`q${i}`))],
      InitialAssignments: [initially('p', 'q0')],
      Rules: list(5001, (i) => assign(`q${i}`, i < 5000 ? `q${i + 1}` : 'x')),
    });
    expect(run({ model: importSbml(file).text, tEnd: 1, samples: 2 }, 'rk8').final.x).toBeCloseTo(
      1 / Math.E,
      6,
    );
  });
});
