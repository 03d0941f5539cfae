/** Sums and products as a person would write them. */
import type { BinaryOperator, Expression } from '../../language/syntax.js';
import { binary, named, number, unary } from '../expressions.js';

/** Longer chains are bracketed into halves, which keeps them within the language's limit. */
const MAX_CHAIN_LENGTH = 400;

export interface WeightedTerm {
  weight: number;
  value: Expression;
}

/** The language has no words for these, but its arithmetic has the values. */
export const literal = (value: number): Expression =>
  Number.isFinite(value) ? number(value) : binary(number(Math.sign(value) || 0), '/', number(0));

export function chain(operator: BinaryOperator, items: Expression[]): Expression {
  if (items.length <= MAX_CHAIN_LENGTH) return items.reduce((left, right) => binary(left, operator, right));
  const half = items.length >> 1;
  return binary(chain(operator, items.slice(0, half)), operator, chain(operator, items.slice(half)));
}

export function weightedSum(terms: WeightedTerm[]): Expression {
  if (terms.length === 0) return number(0);
  if (terms.length > MAX_CHAIN_LENGTH) {
    const half = terms.length >> 1;
    return binary(weightedSum(terms.slice(0, half)), '+', weightedSum(terms.slice(half)));
  }
  const scaled = (weight: number, value: Expression): Expression => {
    if (Math.abs(weight) === 1) return weight > 0 ? value : unary('-', value);
    return value.kind === 'binary' && value.operator === '*'
      ? binary(scaled(weight, value.left), '*', value.right)
      : binary(literal(weight), '*', value);
  };
  return terms
    .slice(1)
    .reduce(
      (sum, { weight, value }) => binary(sum, weight < 0 ? '-' : '+', scaled(Math.abs(weight), value)),
      scaled(terms[0].weight, terms[0].value),
    );
}

export const times = (factor: string | undefined, value: Expression): Expression =>
  factor ? binary(named(factor), '*', value) : value;

export const over = (value: Expression, divisor: string | undefined): Expression =>
  divisor ? binary(value, '/', named(divisor)) : value;
