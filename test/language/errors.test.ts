import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src-worker/base/input-error.js';
import { exampleText, lower } from './evaluate.js';

it('gives the line, the column, the text and a suggestion', () => {
  expect(() => lower("param alpha = 1\r\n\r\nx' = -alpah*x")).toThrow(
    `Line 3, column 7: Unknown name "alpah". Did you mean "alpha"?\n  x' = -alpah*x\n        ^^^^^`,
  );
});

// "§" marks the place at which the error must point.
it.each([
  ['§', 'no differential equation'],
  ["x' = -§X", 'Did you mean "x"?'],
  ["x' = §sinn(x)", 'Did you mean "sin"?'],
  ["x' = §e^x", 'exp('],
  ["x' = §constructor(x)", 'Unknown function'],
  ["x' = §sin", 'is a function'],
  ["x' = §x(1 - x)", 'For a product write x*(…)'],
  ["x' = §atan2(x)", 'takes 2 arguments, not 1'],
  ["x' = 2§x", 'write 2*x'],
  ["x' = §(1 + x", 'never closed'],
  ["x' = 1 §+\nx(0) = 1", 'Expected a value'],
  ["x' = 0§,5", 'Write 0.5'],
  ["param a = 0,§5\nx' = a", 'Write 0.5'],
  ["x' = 1 §% decay", 'A comment starts with #'],
  ["x' = 0 < x §< 1", 'do not chain'],
  ["x' = §1e999", 'too large'],
  ["x§'' = -x", 'Only first derivatives'],
  ["x' = 1\nx(0) = 1§, y(0) = 2", '";"'],
  ["§parm a = 1\nx' = a", 'Did you mean "param"?'],
  ["x' = 1\n§init x = 1", 'x(0) = …'],
  ["x' = 1\ntime §= 0..1", 'time 0..10'],
  ["x' = 1\nfast x §y", 'Expected ","'],
  ["param a = 1 §b = 2\nx' = a", 'Expected ","'],
  ["param a = 2§b\nx' = a", 'write 2*b'],
  ["x' = 1\n§x' = 2", 'already defined on line 1'],
  ["param x = 1\n§x' = 2", 'already defined on line 1'],
  ["param §t = 1\nx' = 2", '"t" is time'],
  ["param §not = 1\nx' = not - x", 'is an operator'],
  ["x' = 1\nx(§1) = 2", 'written x(0)'],
  ["param t0 = 1\nx' = 1\n§x(t0) = 2", 'written x(0)'],
  ["volt' = 1\nfast §vlot", 'Did you mean "volt"?'],
  ["x' = a\na = b\nb = §a + x", 'a → b → a'],
  ["param a = §a\nx' = a", 'a → a'],
  ["f(v) = §f(v)\nx' = f(x)", 'cycle'],
  ["param a = §x\nx' = a", 'changes with time'],
  ["§x*y' = 1\nx' = 1", 'changes with time'],
  ["x' = 1\nx(0) = §t", 'changes with time'],
  ["param eps = 0\n§eps*y' = 1", 'must be positive'],
  ["param a = 1§/0\nx' = a", 'not a finite number'],
  ["x' = 1\n§time 5..1", 'must come after'],
  ["index k = 1..3\nx[k]' = §x[k+1]", 'x[4] does not exist'],
  ["index k = 1..3\nx[k]' = §x[k/2]", 'whole numbers'],
  ["index k = 1..3\nx[k]' = §x", 'takes 1 subscript'],
  ["index k = 1..3\nx[k]' = §x[t]", 'only indices and parameters'],
  ["index k = 1..3\nx[k]' = §sum(k, x[k])", 'already in use'],
  ["index k = 1..3\nx' = §k", 'has no value here'],
  ["index k = 1..3\nx[§k+1]' = 1", 'must stand alone'],
  ["index §k = 3..1\nx[k]' = 1", 'is empty'],
  ["index k = 1..§2.5\nx[k]' = 1", 'whole number'],
  ["index k = 1..1e9\n§x[k]' = 1", 'the limit'],
  ["index k = 1..3\nx[k]' = 1\n§x[4](0) = 1", 'x[4] does not exist'],
  ["index k = 1..3\nx[k]' = 1\nx[0] = 1\n§x[0](0) = 2", 'x[0] has no differential equation'],
  ["index i = 1..2, j = 1..2\nu[1,j]' = 1\n§u[i,1]' = 2", 'u[1,1] is already defined on line 2'],
  ["index k = 1..3\nx' = c[3]\nc[0] = x\n§c[k] = c[k-1] + 1", 'members that it defines'],
  ["index k = 1..3\nx[k]' = 1\n§x[0] = q\nq = x[0]", 'cycle'],
])('refuses %j', (marked, reason) => {
  const before = marked.split('§')[0].split('\n');
  expect(() => lower(marked.replace('§', ''))).toThrow(
    expect.objectContaining({
      line: before.length,
      column: before[before.length - 1].length + 1,
      reason: expect.stringContaining(reason),
    }),
  );
});

it.each([
  [{ parameters: { esp: 1 } }, 'Did you mean "eps"?'],
  [{ parameters: { eps: NaN } }, 'finite'],
  [{ fast: ['Y'] }, 'Did you mean "y"?'],
  [{ tEnd: '1/esp' }, 'Did you mean "eps"?'],
  [{ tEnd: -1 }, 'must come after'],
])('refuses the settings %j', (settings, reason) => {
  expect(() => lower(exampleText('chua'), settings)).toThrow(reason);
});

it.each([
  ['brackets', '('.repeat(5000) + 'x' + ')'.repeat(5000)],
  ['terms', 'x' + ' + x'.repeat(50_000)],
])('refuses too many %s before the stack overflows', (_, text) => {
  expect(() => lower(`x' = ${text}`)).toThrow(InputError);
});

it('answers any slip of the keyboard with a model or an input error', () => {
  const text = exampleText('lorenz96').replace(/#.*\n/g, '').replace('36', '4').replace('J = 10', 'J = 3');
  const typed = fc.constantFrom('', ..."()[]',;=+-*/^.\n ktxj0");
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(3), typed, (at, removed, character) => {
      try {
        return lower(text.slice(0, at) + character + text.slice(at + removed)).size > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 96, numRuns: 2000 },
  );
});
