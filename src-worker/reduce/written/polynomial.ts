/** Sums of monomials, whose factors are names or parts that are not multiplied out. */
import { joined, numberAt, signedSum, type SignedTerm } from '../../language/build.js';
import type { Expression } from '../../language/syntax.js';
import {
  keyOf,
  monomialOf,
  negated,
  plain,
  plus,
  times,
  type Monomial,
} from '../../system/network/monomial.js';
import { productOf } from '../../system/network/terms.js';

export type Polynomial = Monomial[];
type Factor = { base: Expression; power: number };

/** A product that would have more terms is left as it is written. */
const [MAX_TERMS, MAX_POWER] = [400, 4];
const ROUND_OFF = 4 * Number.EPSILON;

export function sum(...parts: Polynomial[]): Polynomial {
  const terms = new Map<string, Monomial>();
  for (const term of parts.flat()) {
    const key = keyOf(term);
    const like = terms.get(key);
    terms.set(key, like?.number ? (plus(like, term) as Monomial) : term);
  }
  return [...terms.values()].filter(({ number }) => number !== 0);
}

export const opposite = (terms: Polynomial): Polynomial => terms.map(negated);
export const product = (a: Polynomial, b: Polynomial): Polynomial =>
  sum(a.flatMap((own) => b.map((other) => times(own, other))));
export const over = (terms: Polynomial, divisor: Monomial): Polynomial =>
  terms.map((term) => times(term, divisor, -1));

/** The factors of a term that pass a test, without its number. */
export const partOf = ({ factors }: Monomial, passes: (factor: Factor) => boolean): Monomial => ({
  number: 1,
  factors: new Map([...factors].filter(([, factor]) => passes(factor))),
});

export interface NameOpener {
  /** The formula to put in place of a name. */
  open(name: string): Expression | undefined;
  /** Whether a part holds what is being solved for. Others are multiplied out only where that is harmless. */
  matters(part: Expression): boolean;
}

export const AS_WRITTEN: NameOpener = { open: () => undefined, matters: () => false };

export function expand(expression: Expression, how: NameOpener): Polynomial {
  const inner = (part: Expression): Polynomial => expand(part, how);
  const whole = sum([monomialOf(expression)]);
  if (expression.kind === 'name') {
    const formula = how.open(expression.name);
    return formula ? inner(formula) : whole;
  }
  if (expression.kind === 'unary' && expression.operator === '-') return opposite(inner(expression.operand));
  if (expression.kind !== 'binary') return whole;
  const { operator, left, right } = expression;
  if (operator === '+') return sum(inner(left), inner(right));
  if (operator === '-') return sum(inner(left), opposite(inner(right)));

  let term: Monomial;
  if (operator === '*' || operator === '/') term = productOf(expression);
  else if (operator === '^' && right.kind === 'number' && Number.isInteger(right.value) && right.value >= 1)
    term = monomialOf(left, right.value);
  else return whole;
  // Taken apart, a quotient such as u/(exp(u) − 1) would lose its limit.
  const isQuotient = [...term.factors.values()].some(({ base, power }) => power < 0 && base.kind !== 'name');
  let terms = sum([plain(term.number)]);
  for (const { base, power } of term.factors.values()) {
    const opens = power > 0 && power <= MAX_POWER && (how.matters(base) || (power === 1 && !isQuotient));
    const parts = opens ? inner(base) : [];
    if (opens && terms.length * parts.length ** power <= MAX_TERMS)
      for (let count = 0; count < power; count++) terms = product(terms, parts);
    else terms = product(terms, [monomialOf(base, power)]);
  }
  return terms;
}

/** What all terms share: of each factor, the power nearest to 0. */
export function commonFactor([first = plain(1), ...rest]: Polynomial): Monomial {
  const shared = [...first.factors].flatMap(([text, { base, power }]): [string, Factor][] => {
    const sign = Math.sign(power);
    const least = Math.min(
      sign * power,
      ...rest.map(({ factors }) => sign * (factors.get(text)?.power ?? 0)),
    );
    return least > 0 ? [[text, { base, power: sign * least }]] : [];
  });
  return { number: 1, factors: new Map(shared) };
}

/** Term by term, with a positive one first if there is any. */
export function written(terms: Polynomial): Expression {
  const first = Math.max(
    0,
    terms.findIndex(({ number }) => number > 0),
  );
  const ordered = [...terms.slice(first, first + 1), ...terms.filter((_, index) => index !== first)];
  return signedSum(ordered.map((term) => writtenTerm(term)));
}

/** With one fraction bar, and without the round-off of a product of decimals. */
function writtenTerm({ number, factors }: Monomial): SignedTerm {
  const exact = Math.abs(number);
  const [short, inverse] = [exact, 1 / exact].map((value) => Number(value.toPrecision(12)));
  const isShort = Math.abs(short - exact) <= ROUND_OFF * exact;
  const divides = !isShort && Number.isInteger(inverse) && Math.abs(inverse * exact - 1) <= ROUND_OFF;
  const side = (sign: number, first: number): Expression => {
    const powers = [...factors.values()]
      .filter(({ power }) => power * sign > 0)
      .map(({ base, power }) => (power === sign ? base : joined(base, '^', numberAt(power * sign))));
    const all = first === 1 && powers.length > 0 ? powers : [numberAt(first), ...powers];
    return all.reduce((left, right) => joined(left, '*', right));
  };
  const [above, below] = [side(1, divides ? 1 : isShort ? short : exact), side(-1, divides ? inverse : 1)];
  const isWhole = below.kind === 'number' && below.value === 1;
  return { sign: Math.sign(number), value: isWhole ? above : joined(above, '/', below) };
}

/** As one term: the common factor times the rest in brackets. `bracket` may give that rest a name. */
export function factored(terms: Polynomial, bracket = (rest: Expression): Expression => rest): Monomial {
  if (terms.length <= 1) return terms[0] ?? monomialOf(numberAt(0));
  const lead =
    terms.find(({ factors }) => factors.size === 0) ?? terms.find(({ number }) => number > 0) ?? terms[0];
  const common = times(commonFactor(terms), plain(Math.sign(lead.number)));
  return times(common, monomialOf(bracket(written(over(terms, common)))));
}
