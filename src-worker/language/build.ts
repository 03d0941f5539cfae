/** Expressions that no text has: they take their place from their first part. */
import type { BinaryOperator, Expression, NameExpression, SourcePlace } from './syntax.js';

export const NOWHERE: SourcePlace = { line: 1, column: 1, length: 1 };
/** A longer sum is built in halves, which keeps it within the limit on depth. */
const MAX_CHAIN = 200;

export const nameAt = (name: string, at = NOWHERE): NameExpression => ({
  kind: 'name',
  name,
  subscripts: [],
  at,
});
export const numberAt = (value: number, at = NOWHERE): Expression => ({ kind: 'number', value, at });

export const joined = (left: Expression, operator: BinaryOperator, right: Expression): Expression => ({
  kind: 'binary',
  operator,
  left,
  right,
  at: left.at,
});

export interface SignedTerm {
  sign: number;
  value: Expression;
}

/** The sign of a product goes on its first factor, where it needs no brackets. */
function opposite(value: Expression): Expression {
  if (value.kind === 'binary' && (value.operator === '*' || value.operator === '/'))
    return { ...value, left: opposite(value.left) };
  return { kind: 'unary', operator: '-', operand: value, at: value.at };
}

export function signedSum(terms: SignedTerm[]): Expression {
  if (terms.length === 0) return numberAt(0);
  if (terms.length > MAX_CHAIN) {
    const half = terms.length >> 1;
    return joined(signedSum(terms.slice(0, half)), '+', signedSum(terms.slice(half)));
  }
  const [{ sign, value }, ...rest] = terms;
  const first: Expression = sign < 0 ? opposite(value) : value;
  return rest.reduce((sum, term) => joined(sum, term.sign < 0 ? '-' : '+', term.value), first);
}
