import { childrenOf, type Expression } from '../../language/syntax.js';
import type { SbmlNetwork } from './network.js';

const NEED_POSITIVE = new Set(['sqrt', 'ln', 'log10']);

/** The names that reach a root, a logarithm or a power that may be fractional. It errs towards more. */
export function mustStayPositive({ entities, functions }: SbmlNetwork): Set<string> {
  const found = new Set<string>();
  const delicateFunctions = new Set<string>();

  /** Returns whether the expression holds such an operation. */
  const visit = (expression: Expression, isUnder: boolean, names: Set<string>): boolean => {
    if (expression.kind === 'name' && isUnder) names.add(expression.name);
    const isDelicate =
      expression.kind === 'call'
        ? NEED_POSITIVE.has(expression.name) || delicateFunctions.has(expression.name)
        : expression.kind === 'binary' &&
          expression.operator === '^' &&
          !(expression.right.kind === 'number' && Number.isInteger(expression.right.value));
    const inside = childrenOf(expression).map((child) => visit(child, isUnder || isDelicate, names));
    return isDelicate || inside.includes(true);
  };

  for (const { name, value } of functions.values())
    if (visit(value, false, new Set())) delicateFunctions.add(name);
  for (const { assigned, rate, constraint } of entities.values()) {
    const formula = assigned ?? rate ?? constraint;
    if (formula) visit(formula.value, false, found);
  }
  for (const name of found) {
    const formula = entities.get(name)?.assigned;
    if (formula) visit(formula.value, true, found);
  }
  return found;
}
