/** Takes an expression apart into its additive terms. */
import { usesAny, varyingNames } from '../../language/dependencies.js';
import type { Expression, Model } from '../../language/syntax.js';
import { monomialOf, negated, times, type Monomial } from './monomial.js';

/** Quantities inside quantities are opened to this depth. A sum that would grow beyond so many terms is left whole. */
const [MAX_DEPTH, MAX_TERMS] = [8, 2000];

/** An expression as a product of its factors. */
export function productOf(expression: Expression): Monomial {
  if (expression.kind === 'unary' && expression.operator === '-')
    return negated(productOf(expression.operand));
  if (expression.kind !== 'binary' || (expression.operator !== '*' && expression.operator !== '/'))
    return monomialOf(expression);
  return times(productOf(expression.left), productOf(expression.right), expression.operator === '*' ? 1 : -1);
}

export class Terms {
  private readonly varying: Set<string>;
  /** The terms of each quantity's formula. The rate of a reaction is never opened. */
  private readonly opened = new Map<string, Monomial[]>();

  constructor(private readonly model: Model) {
    this.varying = varyingNames(model);
    for (const { label } of model.reactions) if (label) this.opened.set(label.name, []);
  }

  varies(expression: Expression): boolean {
    return usesAny(expression, this.varying);
  }

  /** Whether it is the name of a quantity that changes with time. */
  isQuantity(expression: Expression): boolean {
    if (expression.kind !== 'name' || expression.subscripts.length > 0) return false;
    return (
      this.varying.has(expression.name) && this.model.equations.get(expression.name)?.[0].kind === 'quantity'
    );
  }

  /** Constants are multiplied into brackets, and a quantity that adds up other quantities is opened. */
  of(expression: Expression, depth = 0): Monomial[] {
    const inner = (part: Expression): Monomial[] => this.of(part, depth);
    if (expression.kind === 'unary' && expression.operator === '-')
      return inner(expression.operand).map(negated);
    if (expression.kind === 'name' && depth < MAX_DEPTH && this.isQuantity(expression)) {
      const parts =
        this.opened.get(expression.name) ??
        this.of(this.model.equations.get(expression.name)?.[0].value as Expression, depth + 1);
      this.opened.set(expression.name, parts);
      const isSum = parts.some(
        ({ factors }) =>
          factors.size === 1 && [...factors.values()].every(({ base }) => this.isQuantity(base)),
      );
      if (isSum && parts.length > 1 && parts.length <= MAX_TERMS) return parts;
    }
    if (expression.kind !== 'binary') return [productOf(expression)];
    const { operator, left, right } = expression;
    if (operator === '+' || operator === '-')
      return [...inner(left), ...inner(right).map((term) => (operator === '-' ? negated(term) : term))];
    if (operator === '/' && !this.varies(right))
      return inner(left).map((term) => times(term, productOf(right), -1));
    if (operator === '*' && !(this.varies(left) && this.varies(right))) {
      const [first, second] = [inner(left), inner(right)];
      if (first.length * second.length <= MAX_TERMS)
        return first.flatMap((a) => second.map((b) => times(a, b)));
    }
    return [productOf(expression)];
  }
}
