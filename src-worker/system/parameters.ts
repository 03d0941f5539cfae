import { InputError } from '../base/input-error.js';
import { checkNames, isPi } from '../language/check-names.js';
import { ModelError, failIn, suggest } from '../language/model-error.js';
import { DEFAULT_END_TIME } from '../language/model.js';
import { parseExpression } from '../language/parse.js';
import type { Model, Expression, NameExpression } from '../language/syntax.js';
import { Graph, numberOf, type Node } from './graph.js';
import { ExpressionLowering, TOP_SCOPE, type Steps, type SumExpression } from './lower-expression.js';

/** Evaluates expressions of parameters. */
class Constants extends ExpressionLowering {
  private readonly quantities = new Map<string, Node>();

  constructor(
    private readonly source: Pick<Model, 'text' | 'functions' | 'equations'>,
    private readonly values: ReadonlyMap<string, number>,
  ) {
    super(source, new Graph(), failIn(source.text));
  }

  protected *reference({ name, at }: NameExpression): Steps {
    const value = this.values.get(name);
    if (value !== undefined) return this.graph.constant(value);
    const equation = this.source.equations.get(name)?.[0];
    if (!equation) {
      return isPi(name) ? this.graph.constant(Math.PI) : this.fail(`"${name}" is not a parameter.`, at);
    }
    const node = this.quantities.get(name) ?? (yield [equation.value, TOP_SCOPE]);
    this.quantities.set(name, node);
    return node;
  }

  protected formulaOf(name: string): Expression | undefined {
    return this.source.equations.get(name)?.[0].value;
  }

  protected sum({ at }: SumExpression): Node {
    return this.fail('A sum cannot stand in a parameter, a range or the time span.', at);
  }
}

/** Every parameter's value, in the model's order. Parameters that use an overridden one follow it. */
export function evaluateParameters(
  model: Model,
  overrides: Record<string, number> = {},
): Map<string, number> {
  const values = new Map<string, number>();
  for (const [written, value] of Object.entries(overrides)) {
    const name = written.normalize('NFKC');
    if (!model.parameters.has(name)) {
      const known = [...model.parameters.keys()];
      const hint = suggest(name, known) || (known.length ? ` It has ${known.slice(0, 20).join(', ')}.` : '');
      throw new InputError(`The model has no parameter "${name}".${hint}`);
    }
    if (!Number.isFinite(value)) throw new InputError(`The value of "${name}" must be a finite number.`);
    values.set(name, value);
  }
  const constants = new Constants(model, values);
  for (const name of model.order) {
    const parameter = model.parameters.get(name);
    if (parameter && !values.has(name)) values.set(name, constants.number(parameter.value, `"${name}"`));
  }
  return new Map([...model.parameters.keys()].map((name) => [name, values.get(name) ?? NaN]));
}

/** The value of a lone expression such as `1/eps`. */
export function evaluateConstant(text: string, parameters: ReadonlyMap<string, number> = new Map()): number {
  try {
    const expression = parseExpression(text);
    const scope = { text, parameters, functions: new Map(), equations: new Map(), indices: new Map() };
    checkNames(scope, expression, [], []);
    const value = numberOf(new Constants(scope, parameters).lower(expression)) ?? NaN;
    if (Number.isFinite(value)) return value;
  } catch (error) {
    throw error instanceof ModelError ? new InputError(`Cannot read "${text}": ${error.reason}`) : error;
  }
  throw new InputError(`"${text}" is not a finite number.`);
}

/** The model's time span, or its start and the given end. */
export function evaluateTimeSpan(
  model: Model,
  parameters: ReadonlyMap<string, number>,
  tEnd?: number | string,
): { start: number; end: number } {
  const constants = new Constants(model, parameters);
  const start = model.time ? constants.number(model.time.from, 'The start time') : 0;
  const given = typeof tEnd === 'string' ? evaluateConstant(tEnd, parameters) : tEnd;
  const end = given ?? (model.time ? constants.number(model.time.to, 'The end time') : DEFAULT_END_TIME);
  if (end > start && Number.isFinite(end - start)) return { start, end };
  const reason = `The end time, ${end}, must come after the start time, ${start}.`;
  throw given === undefined && model.time
    ? new ModelError(reason, model.time.at, model.text)
    : new InputError(reason);
}
