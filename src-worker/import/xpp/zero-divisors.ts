/**
 * XPPAUT divides by a tiny number in place of 0, so 0/0 is 0, and some files need that to leave their initial state.
 * Guarding every division would bury the equations, so only those that meet a zero at the start are guarded.
 */
import { Graph, numberOf, type Node } from '../../system/graph.js';
import {
  ExpressionLowering,
  TOP_SCOPE,
  type BinaryExpression,
  type Scope,
  type Steps,
} from '../../system/lower-expression.js';
import type { Expression, FunctionDeclaration, NameExpression } from '../../language/syntax.js';
import { binary, call, named, number } from '../expressions.js';
import type { XppEquation } from './equations.js';
import type { XppNames } from './names.js';
import type { Remarks } from './remarks.js';

/** XPPAUT's own value. */
const IN_PLACE_OF_ZERO = 2.23e-15;

const isSolved = (role: XppEquation['role']): boolean => role === 'rate' || role === 'constraint';

/** Evaluates formulas at the initial state. */
class InitialState extends ExpressionLowering {
  readonly divisionsByZero = new Map<BinaryExpression, number>();
  private readonly values = new Map<string, Node>();
  private readonly latest = new Map<Expression, Node>();
  private line = 1;

  constructor(
    private readonly definitions: Map<string, XppEquation>,
    functions: Map<string, FunctionDeclaration>,
    time: number,
    private readonly remarks: Remarks,
  ) {
    super({ functions }, new Graph(), (reason) => remarks.refuse(reason, this.line));
    this.values.set('t', this.graph.constant(time));
  }

  evaluate({ name, role, value, line }: XppEquation): void {
    this.line = line;
    const node = this.lower(value);
    if (!isSolved(role)) this.values.set(name, node);
  }

  protected override *build(expression: Expression, scope: Scope): Steps {
    const node = yield* super.build(expression, scope);
    this.latest.set(expression, node);
    const divisor =
      expression.kind === 'call' && expression.name === 'mod' && this.latest.get(expression.args[1]);
    if (divisor && (numberOf(divisor) ?? NaN) < 0)
      this.remarks.refuseFeature('mod', 'with a negative divisor', this.line);
    return node;
  }

  protected override binary(expression: BinaryExpression, left: Node, right: Node, scope: Scope): Node {
    const node = super.binary(expression, left, right, scope);
    if (expression.operator !== '/' || numberOf(right) !== 0) return node;
    if (Number.isFinite(numberOf(node))) {
      this.remarks.note(
        'A quotient such as x/(exp(x) - 1) is 0/0 at the start. XPPAUT takes 0 for it; here it has its limit.',
        this.line,
      );
      return node;
    }
    this.divisionsByZero.set(expression, this.line);
    return this.graph.constant((numberOf(left) ?? NaN) / IN_PLACE_OF_ZERO);
  }

  protected *reference({ name }: NameExpression): Steps {
    const definition = this.definitions.get(name);
    if (definition && !this.values.has(name)) this.values.set(name, yield [definition.value, TOP_SCOPE]);
    return this.values.get(name) ?? this.graph.constant(Math.PI);
  }

  protected formulaOf(name: string): Expression | undefined {
    const definition = this.definitions.get(name);
    return definition?.role === 'quantity' ? definition.value : undefined;
  }

  protected sum(): Node {
    throw new Error('Sums are written out as they are read.');
  }
}

/** Changes the divisions in place, and returns the function that they then need, if any. */
export function guardZeroDivisors(
  equations: XppEquation[],
  order: string[],
  time: number,
  names: XppNames,
  remarks: Remarks,
): XppEquation[] {
  const functions = new Map<string, FunctionDeclaration>();
  const values = new Map<string, XppEquation>();
  for (const equation of equations) {
    const { role, name, value, argumentNames = [] } = equation;
    if (role === 'function') functions.set(name, { kind: role, name, value, argumentNames, at: value.at });
    else if (!isSolved(role)) values.set(name, equation);
  }
  const state = new InitialState(values, functions, time, remarks);
  const rates = equations.filter(({ role }) => isSolved(role));
  for (const equation of [...order.flatMap((name) => values.get(name) ?? []), ...rates])
    state.evaluate(equation);
  if (state.divisionsByZero.size === 0) return [];

  const name = names.fresh('nonzero');
  for (const [division, line] of state.divisionsByZero) {
    division.right = call(name, division.right);
    remarks.note(
      `A divisor is 0 at the start. As in XPPAUT, ${name}() puts ${IN_PLACE_OF_ZERO} in its place.`,
      line,
    );
  }
  const value = call('if', binary(named('x'), '==', number(0)), number(IN_PLACE_OF_ZERO), named('x'));
  return [{ role: 'function', name, argumentNames: ['x'], value, line: 1 }];
}
