/** The text of a measure, such as `max(v) from 500`. */
import { InputError } from '../base/input-error.js';
import { joined, numberAt } from './build.js';
import { checkNames } from './check-names.js';
import { ModelError, failIn, suggest, type Fail } from './model-error.js';
import { ExpressionParser } from './parse-expression.js';
import type { Expression, Model } from './syntax.js';
import { tokenize } from './tokens.js';

export const MEASURE_KINDS = ['final', 'min', 'max', 'mean', 'integral', 'period', 'count', 'first'] as const;
export type MeasureKind = (typeof MEASURE_KINDS)[number];

export interface Measure {
  kind: MeasureKind;
  /** For `count` and `first`, a margin that is positive while their condition holds. */
  value: Expression;
  /** Whether the condition also holds where that margin is 0. */
  holdsAtZero: boolean;
  from?: Expression;
  to?: Expression;
}

/** Runs `read`, and gives a mistake that it finds the name of the measure in place of a line. */
export function aboutMeasure<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `The measure "${name}": ${error instanceof ModelError ? error.reason : error.message}`,
    );
  }
}

export function parseMeasure(text: string, model: Model): Measure {
  const fail: Fail = failIn(text);
  const [tokens, more] = tokenize(text);
  const kind = MEASURE_KINDS.find((known) => known === tokens?.[0].text.toLowerCase());
  if (!kind || more || tokens[1]?.text !== '(') {
    const hint = tokens && !kind ? suggest(tokens[0].text, MEASURE_KINDS) : '';
    throw new InputError(
      `Write one of ${MEASURE_KINDS.join(', ')}, as in max(v) or count(v > 0) from 500.${hint}`,
    );
  }
  const parser = new ExpressionParser(tokens.slice(2), fail);
  if (!parser.peek()) fail('This "(" is never closed.', tokens[1]);
  const argument = parser.expression();
  parser.expect(')');
  const from = parser.accept('from') ? parser.expression() : undefined;
  const to = parser.accept('to') ? parser.expression() : undefined;
  const rest = parser.peek();
  if (rest) fail(`Only "from" and "to" may follow ${kind}(…).`, rest);
  for (const part of [argument, from ?? [], to ?? []].flat()) checkNames({ ...model, text }, part, [], []);
  const isCondition = kind === 'count' || kind === 'first';
  return {
    kind,
    from,
    to,
    ...(isCondition ? marginOf(argument, model, fail) : { value: argument, holdsAtZero: false }),
  };
}

/** A condition as a continuous function, whose zeros can be found and whose brief swings show. */
function marginOf(condition: Expression, model: Model, fail: Fail): Pick<Measure, 'value' | 'holdsAtZero'> {
  const inner = (part: Expression): Pick<Measure, 'value' | 'holdsAtZero'> => marginOf(part, model, fail);
  if (condition.kind === 'unary' && condition.operator === 'not') {
    const { value, holdsAtZero } = inner(condition.operand);
    return { value: joined(numberAt(0), '-', value), holdsAtZero: !holdsAtZero };
  }
  if (condition.kind === 'binary') {
    const { operator, left, right, at } = condition;
    if (operator[0] === '>') return { value: joined(left, '-', right), holdsAtZero: operator === '>=' };
    if (operator[0] === '<') return { value: joined(right, '-', left), holdsAtZero: operator === '<=' };
    if (operator === '==' || operator === '!=')
      fail('Compare with > or <, which say which way the crossing goes.', at);
    if (operator === 'and' || operator === 'or') {
      const [a, b] = [inner(left), inner(right)];
      const name = operator === 'and' ? 'min' : 'max';
      return {
        value: { kind: 'call', name, args: [a.value, b.value], at },
        holdsAtZero: a.holdsAtZero && b.holdsAtZero,
      };
    }
  }
  const own =
    condition.kind === 'name' &&
    condition.subscripts.length === 0 &&
    model.equations.get(condition.name)?.[0];
  if (own && own.kind === 'quantity') return inner(own.value);
  return fail('It takes a condition, as in count(v > 0).', condition.at);
}

/** `peak=max(v)`. A measure without a name goes by its text. */
export function splitMeasure(written: string): [name: string, text: string] {
  const [, name, text] = /^\s*([^=()<>]+?)\s*=(?!=)(.*)$/s.exec(written) ?? [];
  return name ? [name, text.trim()] : [written.trim(), written.trim()];
}
