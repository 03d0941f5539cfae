import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PRECEDENCE } from '../../src-worker/language/parse-expression.js';
import { parseExpression } from '../../src-worker/language/parse.js';
import { printExpression } from '../../src-worker/language/print.js';

const name = fc.constantFrom('x', 'k_1', 'ε', 'e', 'E2', 'time', '__proto__', 'constructor', 'Math');

const { expression } = fc.letrec((tie) => {
  const inner = tie('expression');
  const node = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });
  return {
    expression: fc.oneof(
      { maxDepth: 5 },
      node('number', { value: fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }) }),
      node('name', { name, subscripts: fc.array(inner, { maxLength: 2 }) }),
      node('call', { name, args: fc.array(inner, { minLength: 1, maxLength: 3 }) }),
      node('sum', { index: name, body: inner }),
      { weight: 2, arbitrary: node('unary', { operator: fc.constantFrom('-', 'not'), operand: inner }) },
      {
        weight: 6,
        arbitrary: node('binary', {
          operator: fc.constantFrom(...Object.keys(PRECEDENCE)),
          left: inner,
          right: inner,
        }),
      },
    ),
  };
});

const withoutPlaces = (tree) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (key === 'at' ? undefined : value)));

test('a printed expression reads back as the same tree, to the last digit', () => {
  fc.assert(
    fc.property(expression, (tree) => {
      expect(withoutPlaces(parseExpression(printExpression(tree)))).toEqual(tree);
    }),
    { seed: 7, numRuns: 2000 },
  );
});
