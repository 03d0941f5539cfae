import { partsOf, type Expression } from '../../language/syntax.js';
import type { XppEquation } from './equations.js';

const LOGICAL = new Set(['<', '<=', '>', '>=', '==', '!=', 'and', 'or', 'not']);
const NEVER_NEGATIVE = new Set(['heav', 'exp', 'abs', 'sqrt', 'cosh']);
const FLAT_IN_PARTS = new Set(['heav', 'sign', 'floor', 'ceil', 'min', 'max', 'if']);
/** How many definitions deep a sign is looked for. It also ends a cycle, which is refused later. */
const MAX_DEPTH = 8;

const isLogical = (part: Expression): boolean => 'operator' in part && LOGICAL.has(part.operator);

/** What can be told of a formula, through the quantities and functions that it uses. */
export class Formulas {
  private readonly definitions = new Map<string, XppEquation>();
  private readonly signs = new Map<XppEquation, boolean>();

  constructor(equations: XppEquation[]) {
    for (const equation of equations)
      if (['quantity', 'derived', 'function'].includes(equation.role))
        this.definitions.set(equation.name, equation);
  }

  reads(formula: Expression, names: Set<string>): boolean {
    return this.partsWithin(formula).some((part) => part.kind === 'name' && names.has(part.name));
  }

  readsQuantity(formula: Expression): boolean {
    return this.partsWithin(formula).some((part) => this.definitionOf(part)?.role === 'quantity');
  }

  /** Whether the body of a function that the formula calls has one of the names. */
  readsInFunction(formula: Expression, names: Map<string, unknown>): boolean {
    const own = new Set(partsOf(formula));
    return this.partsWithin(formula, 'function').some(
      (part) => !own.has(part) && part.kind === 'name' && names.has(part.name),
    );
  }

  mayRestAtZero(formula: Expression): boolean {
    return this.partsWithin(formula).some(
      (part) => isLogical(part) || (part.kind === 'call' && FLAT_IN_PARTS.has(part.name)),
    );
  }

  /** True of a gate: a step, a sigmoid, or one less a step. It errs towards false. */
  isNeverNegative(formula: Expression, depth = 0, argumentNames: string[] = []): boolean {
    if (formula.kind === 'name' && argumentNames.includes(formula.name)) return false;
    if (formula.kind === 'number' || isLogical(formula))
      return formula.kind !== 'number' || formula.value >= 0;
    if (formula.kind === 'binary') {
      const { left, operator, right } = formula;
      if (operator !== '-')
        return (
          this.isNeverNegative(left, depth, argumentNames) &&
          (operator === '^' || this.isNeverNegative(right, depth, argumentNames))
        );
      const isStep = isLogical(right) || (right.kind === 'call' && right.name === 'heav');
      return isStep && left.kind === 'number' && left.value >= 1;
    }
    const definition = this.definitionOf(formula);
    if (!definition) return formula.kind === 'call' && NEVER_NEGATIVE.has(formula.name);
    if (!this.signs.has(definition) && depth < MAX_DEPTH)
      this.signs.set(definition, this.isNeverNegative(definition.value, depth + 1, definition.argumentNames));
    return this.signs.get(definition) ?? false;
  }

  private definitionOf(part: Expression): XppEquation | undefined {
    return part.kind === 'name' || part.kind === 'call' ? this.definitions.get(part.name) : undefined;
  }

  /** The parts of a formula and of the definitions that it reaches, less those that are a function's arguments. */
  private partsWithin(formula: Expression, role?: XppEquation['role']): Expression[] {
    const parts = partsOf(formula);
    const seen = new Set<XppEquation>();
    for (const part of parts) {
      const definition = this.definitionOf(part);
      if (!definition || seen.has(definition) || (role && definition.role !== role)) continue;
      seen.add(definition);
      for (const inner of partsOf(definition.value))
        if (inner.kind !== 'name' || !definition.argumentNames?.includes(inner.name)) parts.push(inner);
    }
    return parts;
  }
}
