/**
 * XPPAUT divides by a tiny number in place of 0, so 0/0 is 0, and some files need that to leave their initial state.
 * Guarding every division would bury the equations, so only those that meet a zero at the start are guarded.
 */
import { Graph, numberOf, type Node } from '../../model/graph.js';
import { ExpressionLowering, type Scope } from '../../model/lower-expression.js';
import type { Expression, FunctionDeclaration, NameExpression } from '../../model/syntax.js';
import { binary, call, named, number } from '../expressions.js';
import type { Equation } from './equations.js';
import type { Names } from './names.js';
import type { Remarks } from './remarks.js';

const IN_PLACE_OF_ZERO = 2.23e-15;
/** Above the depth of the longest formula, and within what the stack holds. */
const DEEPEST = 1100;

type Division = Extract<Expression, { kind: 'binary' }>;

/** Evaluates formulas at the initial state. */
class InitialState extends ExpressionLowering {
  readonly divisionsByZero = new Map<Division, number>();
  private readonly values = new Map<string, Node>();
  private readonly latest = new Map<Expression, Node>();
  private line = 1;
  private nesting = 0;

  constructor(
    private readonly definitions: Map<string, Equation>,
    functions: Map<string, FunctionDeclaration>,
    time: number,
    private readonly remarks: Remarks,
  ) {
    super({ functions }, new Graph(), (reason) => remarks.refuse(reason, this.line));
    this.values.set('t', this.graph.constant(time));
  }

  evaluate({ name, role, value, line }: Equation): void {
    this.line = line;
    const node = this.lower(value);
    if (role !== 'rate') this.values.set(name, node);
  }

  override lower(expression: Expression, scope?: Scope): Node {
    const { graph } = this;
    if (++this.nesting > DEEPEST) this.fail('Functions call one another too deeply here.', expression.at);
    let node = super.lower(expression, scope);
    this.nesting--;
    const valueOf = (part: Expression): number => numberOf(this.latest.get(part) ?? node) ?? NaN;
    if (expression.kind === 'binary' && expression.operator === '/' && valueOf(expression.right) === 0) {
      this.divisionsByZero.set(expression, this.line);
      node = graph.constant(valueOf(expression.left) / IN_PLACE_OF_ZERO);
    }
    if (
      expression.kind === 'call' &&
      expression.name === 'mod' &&
      valueOf(expression.args.at(-1) ?? expression) < 0
    ) {
      this.remarks.refuseFeature('mod', 'with a negative divisor', this.line);
    }
    this.latest.set(expression, node);
    return node;
  }

  protected reference({ name }: NameExpression): Node {
    const definition = this.definitions.get(name);
    if (definition && !this.values.has(name)) this.values.set(name, this.lower(definition.value));
    return this.values.get(name) ?? this.graph.constant(Math.PI);
  }

  protected sum(): Node {
    throw new Error('Sums are written out as they are read.');
  }
}

/** Changes the divisions in place, and returns the function that they then need, if any. */
export function guardZeroDivisors(
  equations: Equation[],
  order: string[],
  time: number,
  names: Names,
  remarks: Remarks,
): Equation[] {
  const functions = new Map<string, FunctionDeclaration>();
  const values = new Map<string, Equation>();
  for (const equation of equations) {
    const { role, name, value, argumentNames = [] } = equation;
    if (role === 'function') functions.set(name, { kind: role, name, value, argumentNames, at: value.at });
    else if (role !== 'rate') values.set(name, equation);
  }
  const state = new InitialState(values, functions, time, remarks);
  const rates = equations.filter(({ role }) => role === 'rate');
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
