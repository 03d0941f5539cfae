/** Expressions of the model language, as importers build them. */
import type { BinaryOperator, Expression, SourcePlace } from '../language/syntax.js';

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
