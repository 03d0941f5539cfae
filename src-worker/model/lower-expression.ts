import { BINARY_OPERATORS, BUILTINS, negation } from './builtins.js';
import { numberOf, type Domain, type Graph, type Node } from './graph.js';
import { MODEL_LIMITS } from './limits.js';
import type { Fail } from './model-error.js';
import type { Model } from './model.js';
import type { CallExpression, Expression, NameExpression } from './syntax.js';

/** The members that an expression is evaluated for, and the values of its indices and arguments. */
export interface Scope {
  domain?: Domain;
  bound: ReadonlyMap<string, Node>;
}

const TOP_SCOPE: Scope = { bound: new Map() };

export type SumExpression = Extract<Expression, { kind: 'sum' }>;

/** Turns checked expressions into graph nodes. What a model's own names and sums mean is left to subclasses. */
export abstract class ExpressionLowering {
  private readonly calls = new Map<Domain | undefined, Map<string, Node>>();
  private depth = 0;

  constructor(
    protected readonly model: Pick<Model, 'functions'>,
    readonly graph: Graph,
    protected readonly fail: Fail,
  ) {}

  protected abstract reference(expression: NameExpression, scope: Scope): Node;
  protected abstract sum(expression: SumExpression, scope: Scope): Node;

  lower(expression: Expression, scope: Scope = TOP_SCOPE): Node {
    if (++this.depth > MODEL_LIMITS.depth + MODEL_LIMITS.nesting) {
      this.fail(
        'Functions and definitions nest too deeply here. Name some intermediate results.',
        expression.at,
      );
    }
    const node = this.build(expression, scope);
    this.depth--;
    return node;
  }

  /** The value of an expression that the checks have shown to be constant. */
  number(expression: Expression, what: string): number {
    const value = numberOf(this.lower(expression)) ?? NaN;
    if (!Number.isFinite(value)) this.fail(`${what} is not a finite number.`, expression.at);
    return value;
  }

  private build(expression: Expression, scope: Scope): Node {
    const { graph } = this;
    switch (expression.kind) {
      case 'number':
        return graph.constant(expression.value);
      case 'name':
        return scope.bound.get(expression.name) ?? this.reference(expression, scope);
      case 'sum':
        return this.sum(expression, scope);
      case 'call':
        return this.call(expression, scope);
      case 'unary': {
        const operand = this.lower(expression.operand, scope);
        return expression.operator === '-' ? graph.neg(operand) : negation(graph, operand);
      }
      case 'binary': {
        const left = this.lower(expression.left, scope);
        return BINARY_OPERATORS[expression.operator](graph, left, this.lower(expression.right, scope));
      }
    }
  }

  private call({ name, args, at }: CallExpression, scope: Scope): Node {
    const values = args.map((arg) => this.lower(arg, scope));
    const own = this.model.functions.get(name);
    if (!own) {
      const builtin = BUILTINS.get(name.toLowerCase()) ?? this.fail(`Unknown function "${name}".`, at);
      return builtin.build(this.graph, values);
    }
    const calls = this.calls.get(scope.domain) ?? new Map<string, Node>();
    this.calls.set(scope.domain, calls);
    const key = `${name} ${values.map((value) => value.id).join()}`;
    const bound = new Map(own.argumentNames.map((argument, position) => [argument, values[position]]));
    const result = calls.get(key) ?? this.lower(own.value, { domain: scope.domain, bound });
    calls.set(key, result);
    return result;
  }
}
