import type { Fail } from './model-error.js';
import { ExpressionParser, placeOf } from './parse-expression.js';
import { EVENT_OPTIONS, type EventDeclaration, type Expression, type Trigger } from './syntax.js';
import { eventKeywordOf, type Token } from './tokens.js';

/** Whether a statement can only be meant as an event. `when = 3` and `at*y' = …` are equations. */
export function isEvent(tokens: Token[]): boolean {
  const [first, second] = tokens;
  if (!eventKeywordOf(first) || !second || second.text === ':') return false;
  return second.kind !== 'symbol' || tokens.some(({ text }) => text === ':');
}

export function parseEvent(tokens: Token[], fail: Fail): EventDeclaration {
  const colon = tokens.findIndex(({ text }) => text === ':');
  if (colon < 0) fail('An event needs a colon before what it sets, as in when v >= 30: v = c.', tokens[0]);
  const equals = tokens.slice(0, colon).find(({ text }) => text === '=');
  if (equals) fail('Before the colon of an event, "=" has no meaning. To compare, write >= or ==.', equals);
  const parser = new ExpressionParser(tokens, fail);
  const at = placeOf(parser.name());
  const event: EventDeclaration = {
    kind: 'event',
    trigger: parseTrigger(tokens[0], parser),
    assignments: [],
    at,
  };
  while (!parser.accept(':')) parseClause(event, parser, fail);
  do {
    const target = parser.expression();
    if (target.kind !== 'name') fail('An event sets a variable or a parameter, as in x = x + 1.', target.at);
    parser.expect('=');
    event.assignments.push({ target, value: parser.expression() });
  } while (parser.accept(','));
  parser.expectEnd();
  return event;
}

function parseTrigger(keyword: Token, parser: ExpressionParser): Trigger {
  const kind = eventKeywordOf(keyword);
  const first = parser.expression();
  if (kind === 'when') return { kind, condition: first, options: [] };
  if (kind === 'every') return { kind, period: first };
  const times = [first];
  while (parser.accept(',')) times.push(parser.expression());
  return { kind: 'at', times };
}

/** The words that may stand between each kind of trigger and the colon. */
const CLAUSES = {
  when: ['after', 'priority', ...EVENT_OPTIONS],
  at: ['priority'],
  every: ['from', 'to', 'priority'],
};

export const EVENT_WORDS = [...new Set(Object.values(CLAUSES).flat())];

function parseClause(event: EventDeclaration, parser: ExpressionParser, fail: Fail): void {
  const { trigger } = event;
  const token = parser.peek() as Token;
  const word = CLAUSES[trigger.kind].find((known) => parser.accept(known));
  if (word === undefined) {
    if (token.kind !== 'name') parser.expect(':');
    fail(`Expected ":", an operator, or one of ${CLAUSES[trigger.kind].join(', ')}.`, token);
  }
  const once = (earlier: Expression | undefined): Expression =>
    earlier ? fail(`This event already has "${word}".`, token) : parser.expression();
  const option = EVENT_OPTIONS.find((known) => known === word);
  if (word === 'priority') event.priority = once(event.priority);
  else if (trigger.kind === 'every') trigger[word as 'from' | 'to'] = once(trigger[word as 'from' | 'to']);
  else if (trigger.kind === 'when' && option) trigger.options.push(option);
  else if (trigger.kind === 'when') trigger.delay = once(trigger.delay);
}
