import { NOT_PRECEDENCE, PRECEDENCE, SIGN_PRECEDENCE } from './parse-expression.js';
import type { Expression } from './syntax.js';

const ATOM = Infinity;
const TIGHT: ReadonlySet<string> = new Set(['*', '/', '^']);

/** The shortest text that reads back as the same number: `1e-7`, `2500`, `6.02e23`. */
export function printNumber(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential()].map((text) => text.replace('e+', 'e'));
  return scientific.length + 1 < plain.length ? scientific : plain;
}

/** Model text that reads back as the same expression, with no more brackets than that takes. */
export function printExpression(expression: Expression): string {
  const list = (items: Expression[], separator: string): string => items.map(printExpression).join(separator);
  switch (expression.kind) {
    case 'number':
      return printNumber(expression.value);
    case 'name':
      return (
        expression.name + (expression.subscripts.length > 0 ? `[${list(expression.subscripts, ',')}]` : '')
      );
    case 'call':
      return `${expression.name}(${list(expression.args, ', ')})`;
    case 'sum':
      return `sum(${expression.index}, ${printExpression(expression.body)})`;
    case 'unary':
      return (expression.operator === '-' ? '-' : 'not ') + operand(expression.operand, SIGN_PRECEDENCE + 1);
    case 'binary': {
      const { operator, left, right } = expression;
      const own = PRECEDENCE[operator];
      const groupsLeft = operator !== '^' && own !== PRECEDENCE['<'];
      const isSigned = precedenceOf(right) === SIGN_PRECEDENCE && own >= PRECEDENCE['+'];
      const sides = [
        operand(left, groupsLeft ? own : own + 1),
        operand(right, isSigned ? ATOM : operator === '^' ? own : own + 1),
      ];
      return sides.join(TIGHT.has(operator) ? operator : ` ${operator} `);
    }
  }
}

function operand(expression: Expression, weakest: number): string {
  const text = printExpression(expression);
  return precedenceOf(expression) < weakest ? `(${text})` : text;
}

function precedenceOf(expression: Expression): number {
  if (expression.kind === 'binary') return PRECEDENCE[expression.operator];
  if (expression.kind === 'unary') return expression.operator === '-' ? SIGN_PRECEDENCE : NOT_PRECEDENCE;
  return expression.kind === 'number' && expression.value < 0 ? SIGN_PRECEDENCE : ATOM;
}
