import { MODEL_LIMITS } from '../base/limits.js';
import type { Fail } from '../language/model-error.js';
import { printExpression } from '../language/print.js';
import type { Model, CallExpression, Expression, NameExpression } from '../language/syntax.js';
import { BINARY_OPERATORS, BUILTINS, negation } from './builtins.js';
import { ExponentialQuotients } from './exponential-quotients.js';
import { Graph, decide, numberOf, reachable, type Domain, type Node } from './graph.js';

/** The members that an expression is evaluated for, and the values of its indices and arguments. */
export interface Scope {
  domain?: Domain;
  bound: ReadonlyMap<string, Node>;
}

export const TOP_SCOPE: Scope = { bound: new Map() };

export type BinaryExpression = Extract<Expression, { kind: 'binary' }>;
export type SumExpression = Extract<Expression, { kind: 'sum' }>;

/** Yields the expressions whose nodes it needs, so that their depth costs nothing of the call stack. */
export type Steps<Result = Node> = Generator<[Expression, Scope], Result, Node>;

/** Below this exponent, exp(u) − 1 has lost two digits. */
const SMALL_EXPONENT = 0.01;
/** The size, with functions and quantities written out, up to which a constant product is searched for a 0/0. */
const MAX_UNFOLDED = 500;

/** Turns checked expressions into graph nodes. What a model's own names and sums mean is left to subclasses. */
export abstract class ExpressionLowering {
  protected readonly quotients: ExponentialQuotients;
  private readonly calls = new Map<Domain | undefined, Map<string, Node>>();
  /** Constants that may come from the exponential of a small number. */
  private readonly delicate = new Set<Node>();
  private depth = 0;

  constructor(
    protected readonly model: Pick<Model, 'functions'>,
    readonly graph: Graph,
    protected readonly fail: Fail,
  ) {
    this.quotients = new ExponentialQuotients(graph);
  }

  protected abstract reference(expression: NameExpression, scope: Scope): Node | Steps;
  protected abstract sum(expression: SumExpression, scope: Scope): Node | Steps;
  /** The formula of a quantity that is no family. */
  protected abstract formulaOf(name: string): Expression | undefined;

  lower(expression: Expression, scope: Scope = TOP_SCOPE): Node {
    return this.finish(this.build(expression, scope));
  }

  protected finish<Result>(steps: Steps<Result>): Result {
    const open: Steps[] = [];
    let node = this.graph.zero;
    for (;;) {
      const step = (open.at(-1) ?? steps).next(node);
      if (!step.done) open.push(this.build(...step.value));
      else if (open.pop()) node = step.value as Node;
      else return step.value as Result;
    }
  }

  /** The value of an expression that the checks have shown to be constant. */
  number(expression: Expression, what: string): number {
    const value = numberOf(this.lower(expression)) ?? NaN;
    if (!Number.isFinite(value)) this.fail(`${what} is not a finite number.`, expression.at);
    return value;
  }

  protected *build(expression: Expression, scope: Scope): Steps {
    if (expression.kind === 'number') return this.graph.constant(expression.value);
    if (expression.kind === 'name')
      return scope.bound.get(expression.name) ?? (yield* stepsOf(this.reference(expression, scope)));
    if (++this.depth > MODEL_LIMITS.callDepth) {
      this.fail(
        `Functions and definitions nest too deeply here: the limit is ${MODEL_LIMITS.callDepth} operations and calls. Name some intermediate results.`,
        expression.at,
      );
    }
    let node: Node;
    if (expression.kind === 'sum') node = yield* stepsOf(this.sum(expression, scope));
    else if (expression.kind === 'call') node = yield* this.call(expression, scope);
    else if (expression.kind === 'unary') {
      const operand = yield [expression.operand, scope];
      node = expression.operator === '-' ? this.graph.neg(operand) : negation(this.graph, operand);
      if (this.delicate.has(operand)) this.delicate.add(node);
    } else
      node = this.binary(expression, yield [expression.left, scope], yield [expression.right, scope], scope);
    this.depth--;
    return node;
  }

  protected binary(expression: BinaryExpression, left: Node, right: Node, scope: Scope): Node {
    const { operator } = expression;
    const node = BINARY_OPERATORS[operator](this.graph, left, right);
    const isDelicate = this.delicate.has(left) || this.delicate.has(right);
    if (node.op === 'constant' && (isDelicate || (operator === '^' && isSmall(right))))
      this.delicate.add(node);
    if (operator !== '*' && operator !== '/') return node;
    return (isDelicate ? this.unfolded(expression, scope) : undefined) ?? this.quotients.regular(node);
  }

  private *call({ name, args, at }: CallExpression, scope: Scope): Steps {
    const values: Node[] = [];
    for (const arg of args) values.push(yield [arg, scope]);
    const own = this.model.functions.get(name);
    if (!own) {
      const builtin = BUILTINS.get(name.toLowerCase()) ?? this.fail(`Unknown function "${name}".`, at);
      const node = builtin(this.graph, values);
      if (/^(?:exp|expm1|pow)$/i.test(name) && isSmall(values[values.length - 1])) this.delicate.add(node);
      return node;
    }
    const calls = this.calls.get(scope.domain) ?? new Map<string, Node>();
    this.calls.set(scope.domain, calls);
    const key = `${name} ${values.map((value) => value.id).join()}`;
    const bound = new Map(own.argumentNames.map((argument, position) => [argument, values[position]]));
    const result = calls.get(key) ?? (yield [own.value, { domain: scope.domain, bound }]);
    calls.set(key, result);
    return result;
  }

  /**
   * Folding constants hides the form of a 0/0, as when the voltage is a parameter. So the product is lowered again
   * with its names as unknowns, and their values are put in once the 0/0 is gone.
   */
  protected unfolded(product: Expression, scope: Scope): Node | undefined {
    const unfolding = new Unfolding(this.model, this.fail, scope, (name) => this.formulaOf(name));
    const root = unfolding.lower(product, unfolding.scope);
    const nodes = reachable([root]);
    if (!unfolding.isWhole || !nodes.some(({ op }) => op === 'exprel')) return undefined;
    const values = new Map<Node, Node>();
    for (const node of nodes) {
      const args = node.args.map((arg) => values.get(arg) as Node);
      if (node.op === 'constant') values.set(node, this.graph.constant(node.value));
      else if (node.op === 'load') values.set(node, this.lower(...unfolding.meaningOf(node)));
      else values.set(node, this.graph.apply(node.op, ...args));
    }
    return values.get(root);
  }
}

function* stepsOf(found: Node | Steps): Steps {
  return 'op' in found ? found : yield* found;
}

function isSmall(node: Node): boolean {
  const isBelow = (value: number): boolean => Math.abs(value) < SMALL_EXPONENT;
  return (
    node.op === 'constant' &&
    decide(node, (value) => (typeof value === 'number' ? isBelow(value) : value.some(isBelow)))
  );
}

/** Lowers one expression with an unknown for each parameter, variable, argument and member. */
class Unfolding extends ExpressionLowering {
  /** In it the names that `outer` binds are unknowns too. */
  readonly scope: Scope = { bound: new Map() };
  /** False once a part has been left out. */
  isWhole = true;
  private readonly meanings = new Map<Node, [Expression, Scope]>();
  private size = 0;

  constructor(
    model: Pick<Model, 'functions'>,
    fail: Fail,
    private readonly outer: Scope,
    private readonly formulas: (name: string) => Expression | undefined,
  ) {
    super(model, new Graph(), fail);
  }

  meaningOf(unknown: Node): [Expression, Scope] {
    return this.meanings.get(unknown) as [Expression, Scope];
  }

  protected override *build(expression: Expression, scope: Scope): Steps {
    return ++this.size > MAX_UNFOLDED ? this.leaveOut() : yield* super.build(expression, scope);
  }

  protected *reference(use: NameExpression, scope: Scope): Steps {
    const isLocal = use.subscripts.length > 0 || (scope === this.scope && this.outer.bound.has(use.name));
    if (isLocal && scope !== this.scope) return this.leaveOut();
    const formula = isLocal ? undefined : this.formulaOf(use.name);
    if (formula) return yield [formula, TOP_SCOPE];
    const unknown = this.graph.load({ array: printExpression(use), slots: Number(isLocal) });
    this.meanings.set(unknown, [use, isLocal ? this.outer : TOP_SCOPE]);
    return unknown;
  }

  protected formulaOf(name: string): Expression | undefined {
    return this.formulas(name);
  }

  protected override unfolded(): undefined {}

  protected sum(): Node {
    return this.leaveOut();
  }

  private leaveOut(): Node {
    this.isWhole = false;
    return this.graph.constant(NaN);
  }
}
