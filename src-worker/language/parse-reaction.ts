import type { Fail } from './model-error.js';
import { ExpressionParser, PRECEDENCE, placeOf } from './parse-expression.js';
import type { CompartmentDeclaration, Participant, ReactionDeclaration } from './syntax.js';
import { isArrow, type Token } from './tokens.js';

const FORM = 'Write it as in bind: A + B <-> C at kon*A*B - koff*C.';

/** For a statement with an arrow. */
export function parseReaction(tokens: Token[], fail: Fail): ReactionDeclaration {
  const arrow = tokens.findIndex(isArrow);
  const second = tokens.slice(arrow + 1).find(isArrow);
  if (second) fail('A reaction has one arrow. Give each step a line of its own.', second);
  const rate = tokens.findIndex(({ text }, index) => index > arrow && text.toLowerCase() === 'at');
  if (rate < 0) fail(`A reaction needs "at" and its rate. ${FORM}`, tokens[arrow]);
  const isNamed = tokens[0].kind === 'name' && tokens[1].text === ':';
  const reactants = parseSide(tokens.slice(isNamed ? 2 : 0, arrow), fail);
  const products = parseSide(tokens.slice(arrow + 1, rate), fail);
  if (reactants.length + products.length === 0) fail(`This reaction has no species. ${FORM}`, tokens[arrow]);
  const parser = new ExpressionParser(tokens.slice(rate), fail);
  parser.name();
  const reaction: ReactionDeclaration = {
    kind: 'reaction',
    label: isNamed ? { name: tokens[0].text, at: placeOf(tokens[0]) } : undefined,
    reactants,
    products,
    isReversible: tokens[arrow].text === '<->',
    rate: parser.expression(),
    at: placeOf(tokens[0]),
  };
  parser.expectEnd();
  return reaction;
}

/** Nothing, or `0`, is the empty side. */
function parseSide(tokens: Token[], fail: Fail): Participant[] {
  if (tokens.length === 0 || (tokens.length === 1 && tokens[0].text === '0')) return [];
  const parser = new ExpressionParser(tokens, fail);
  const side: Participant[] = [];
  do {
    const [first, next] = [parser.peek(), parser.peek(1)];
    const isBare =
      first?.text === '$' || (first?.kind === 'name' && (!next || next.text === '+' || next.text === '['));
    const stoichiometry = isBare ? undefined : parser.expression(PRECEDENCE['^']);
    if (stoichiometry) parser.accept('*');
    const isFixed = parser.accept('$');
    const token = parser.name();
    if (parser.peek()?.text === '[')
      fail('A member of a family cannot be a species. Write its equation instead.', token);
    side.push({ name: token.text, at: placeOf(token), stoichiometry, isFixed });
  } while (parser.accept('+'));
  const rest = parser.peek();
  if (rest) fail(`Species are joined by "+". ${FORM}`, rest);
  return side;
}

export const isCompartment = (tokens: Token[]): boolean =>
  tokens[0].text.toLowerCase() === 'in' && tokens.some(({ text }) => text === ':');

export function parseCompartment(tokens: Token[], fail: Fail): CompartmentDeclaration {
  const parser = new ExpressionParser(tokens, fail);
  const at = placeOf(parser.name());
  const compartment: CompartmentDeclaration = {
    kind: 'compartment',
    volume: parser.expression(),
    species: [],
    at,
  };
  parser.expect(':');
  do {
    const token = parser.name();
    compartment.species.push({ name: token.text, at: placeOf(token) });
  } while (parser.accept(','));
  parser.expectEnd();
  return compartment;
}
