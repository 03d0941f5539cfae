/** Expressions of the model language, as importers build them. */
import { childrenOf, type BinaryOperator, type Expression, type SourcePlace } from '../language/syntax.js';

const at: SourcePlace = { line: 1, column: 1, length: 1 };

export const number = (value: number): Expression => ({ kind: 'number', value, at });
export const named = (name: string): Expression => ({ kind: 'name', name, subscripts: [], at });
export const call = (name: string, ...args: Expression[]): Expression => ({ kind: 'call', name, args, at });
export const unary = (operator: '-' | 'not', operand: Expression): Expression => ({
  kind: 'unary',
  operator,
  operand,
  at,
});
export const binary = (left: Expression, operator: BinaryOperator, right: Expression): Expression => ({
  kind: 'binary',
  operator,
  left,
  right,
  at,
});

export function namesIn(expression: Expression, found = new Set<string>()): Set<string> {
  if (expression.kind === 'name') found.add(expression.name);
  for (const child of childrenOf(expression)) namesIn(child, found);
  return found;
}

export function substitute(expression: Expression, replace: (name: string) => Expression): Expression {
  const inside = (child: Expression): Expression => substitute(child, replace);
  switch (expression.kind) {
    case 'name':
      return replace(expression.name);
    case 'call':
      return { ...expression, args: expression.args.map(inside) };
    case 'unary':
      return { ...expression, operand: inside(expression.operand) };
    case 'binary':
      return { ...expression, left: inside(expression.left), right: inside(expression.right) };
    default:
      return expression;
  }
}
