import { failIn, suggest, type Fail } from './model-error.js';
import { isEvent, parseEvent } from './parse-event.js';
import { ExpressionParser, placeOf } from './parse-expression.js';
import { isCompartment, parseCompartment, parseReaction } from './parse-reaction.js';
import { printExpression } from './print.js';
import type { Declaration, Equation, Expression, NameExpression } from './syntax.js';
import { EVENT_KEYWORDS, KEYWORDS, isArrow, isConstraint, tokenize, type Token } from './tokens.js';

const EQUATION_FORMS = `Write x' = …, eps*y' = …, x(0) = …, name = … or f(a, b) = ….`;
const CONSTRAINT_FORM = 'Write it as in 0 = x - (x + 1)*y for y.';

/** The declarations of a model's text, in their order. Names are not checked here. */
export function parseDeclarations(text: string): Declaration[] {
  const fail = failIn(text);
  return tokenize(text).flatMap((tokens) => parseStatement(tokens, fail));
}

/** A lone expression, such as an end time. */
export function parseExpression(text: string): Expression {
  const fail: Fail = failIn(text);
  const statements = tokenize(text);
  if (statements.length !== 1) fail('Expected one value.', { line: 1, column: 1, length: text.length });
  return parseWhole(statements[0], fail);
}

function parseWhole(tokens: Token[], fail: Fail): Expression {
  const parser = new ExpressionParser(tokens, fail);
  const expression = parser.expression();
  parser.expectEnd();
  return expression;
}

/** A keyword is only one where an equation could not stand, so `time` and `fast` stay free as names. */
function keywordOf(tokens: Token[]): string | undefined {
  const word = tokens[0].text.toLowerCase();
  if (word === 'fast' && tokens.length > 1 && tokens.every(({ text }) => text !== '=')) return word;
  if (word === 'time') return tokens.some((token) => token.text === '=') ? undefined : word;
  return KEYWORDS.find((keyword) => keyword === word && tokens[1]?.kind === 'name');
}

function parseStatement(tokens: Token[], fail: Fail): Declaration[] {
  if (tokens.some(isArrow)) return [parseReaction(tokens, fail)];
  if (isCompartment(tokens)) return [parseCompartment(tokens, fail)];
  if (isEvent(tokens)) return [parseEvent(tokens, fail)];
  if (isConstraint(tokens)) return [parseConstraint(tokens, fail)];
  const keyword = keywordOf(tokens);
  if (keyword === undefined) return [parseEquation(tokens, fail)];
  const parser = new ExpressionParser(tokens, fail);
  const at = placeOf(parser.name());
  const declarations: Declaration[] = [];
  do {
    if (keyword === 'time')
      declarations.push({ kind: 'time', ...parseRange(parser), ...parseSamples(parser, fail), at });
    else declarations.push(parseNamed(keyword, parser));
  } while (keyword !== 'time' && parser.accept(',') && parser.peek());
  const next = parser.peek();
  if (next?.kind === 'name' && (keyword === 'fast' || parser.peek(1)?.text === '=')) {
    fail(`Expected "," before "${next.text}".`, next);
  }
  parser.expectEnd();
  return declarations;
}

function parseNamed(keyword: string, parser: ExpressionParser): Declaration {
  const first = parser.peek();
  if (keyword === 'fast' && first)
    return { kind: 'fast', name: printExpression(parser.expression()), at: placeOf(first) };
  const token = parser.name();
  const named = { name: token.text, at: placeOf(token) };
  parser.expect('=');
  if (keyword === 'param') return { kind: 'parameter', ...named, value: parser.expression() };
  return { kind: 'index', ...named, ...parseRange(parser), periodic: parser.accept('periodic') };
}

function parseRange(parser: ExpressionParser): { from: Expression; to: Expression } {
  const from = parser.expression();
  parser.expect('..');
  return { from, to: parser.expression() };
}

function parseSamples(parser: ExpressionParser, fail: Fail): { samples?: number } {
  if (!parser.accept('samples')) return {};
  const count = parser.expression();
  if (count.kind !== 'number' || !Number.isSafeInteger(count.value) || count.value < 2)
    fail('The samples are a whole number, and at least 2: the two ends.', count.at);
  return { samples: count.value };
}

function parseConstraint(tokens: Token[], fail: Fail): Equation {
  const parser = new ExpressionParser(tokens.slice(1), fail);
  parser.expect('=');
  const value = parser.expression();
  if (!parser.peek())
    fail(`A constraint names the variable that it determines. ${CONSTRAINT_FORM}`, tokens[0]);
  parser.expect('for');
  const variable = parser.expression();
  if (variable.kind !== 'name' || parser.peek())
    fail(`A constraint determines one variable or family. ${CONSTRAINT_FORM}`, parser.peek() ?? variable.at);
  return { ...variable, kind: 'constraint', value };
}

function parseEquation(tokens: Token[], fail: Fail): Declaration {
  const equals = tokens.findIndex((token) => token.text === '=');
  const startsWithWords = tokens[0].kind === 'name' && tokens[1]?.kind === 'name';
  const keywords = tokens.some(({ text }) => text === ':') ? EVENT_KEYWORDS : KEYWORDS;
  const keywordHint = startsWithWords || equals < 0 ? suggest(tokens[0].text, keywords) : '';
  if (keywordHint) fail(`"${tokens[0].text}" does not start a line like this.${keywordHint}`, tokens[0]);
  if (startsWithWords && equals === 2) {
    fail(
      `"${tokens[0].text}" is not a keyword. Write param a = … for a parameter, x(0) = … for an initial value.`,
      tokens[0],
    );
  }
  if (equals === 1 && tokens[0].text.toLowerCase() === 'time' && tokens.some(({ text }) => text === '..')) {
    fail('A time span has no "=". Write it as in time 0..10.', tokens[1]);
  }
  if (equals < 1) fail(`This is not an equation. ${EQUATION_FORMS}`, tokens[0]);
  if (equals === tokens.length - 1) fail('Expected a value after "=".', tokens[equals]);
  const [before, word, last] = tokens.slice(-3);
  if (word.text === 'for' && last.kind === 'name' && (before.kind !== 'symbol' || ')]'.includes(before.text)))
    fail(`A constraint has 0 on its left. ${CONSTRAINT_FORM}`, tokens[0]);
  const left = tokens.slice(0, equals);
  const readValue = (): Expression => parseWhole(tokens.slice(equals + 1), fail);
  const ending = (count: number): string[] => left.slice(-count).map((token) => token.text);

  const isPrime = ending(1)[0] === "'";
  if (left.length > 1 && (isPrime || (left.length > 2 && ending(2).join('') === '/dt'))) {
    const head = parseDerivative(left.slice(0, isPrime ? -1 : -2), isPrime, fail);
    return { kind: 'rate', ...head, value: readValue() };
  }
  const [opener, start, closer] = ending(3);
  if (left.length > 3 && opener === '(' && closer === ')' && left[left.length - 2].kind === 'number') {
    if (Number(start) !== 0) {
      fail('An initial value is written x(0), wherever the time span starts.', left[left.length - 2]);
    }
    return { ...asName(parseWhole(left.slice(0, -3), fail), fail), kind: 'initial', value: readValue() };
  }
  const head = parseWhole(left, fail);
  if (head.kind !== 'call') return { ...asName(head, fail), kind: 'quantity', value: readValue() };
  const argumentNames = head.args.map((argument, position) => {
    const { name, subscripts, at } = asName(argument, fail);
    const isRepeated = head.args.slice(0, position).some((other) => 'name' in other && other.name === name);
    if (subscripts.length > 0 || isRepeated) fail('Each argument needs a plain name of its own.', at);
    return name;
  });
  return { kind: 'function', name: head.name, at: head.at, argumentNames, value: readValue() };
}

function asName(expression: Expression, fail: Fail): NameExpression {
  if (expression.kind !== 'name') fail(`This cannot stand left of "=". ${EQUATION_FORMS}`, expression.at);
  return expression;
}

function parseDerivative(tokens: Token[], isPrime: boolean, fail: Fail): Omit<Equation, 'kind' | 'value'> {
  const head = parseWhole(tokens, fail);
  const isProduct = head.kind === 'binary' && head.operator === '*';
  const { name, subscripts, at } = asName(isProduct ? head.right : head, fail);
  if (!isPrime && !/^d[\p{L}_]/u.test(name)) fail(`A derivative is written dx/dt or x'.`, at);
  return { name: isPrime ? name : name.slice(1), subscripts, at, factor: isProduct ? head.left : undefined };
}
