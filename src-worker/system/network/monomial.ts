/** A number times powers of constants, such as 2/V: what a stoichiometric coefficient can be. */
import { joined, numberAt, type SignedTerm } from '../../language/build.js';
import { printExpression } from '../../language/print.js';
import type { Expression } from '../../language/syntax.js';

export interface Monomial {
  number: number;
  /** By their text. */
  factors: ReadonlyMap<string, { base: Expression; power: number }>;
}

/** A sum this small beside its terms is the round-off of decimals that cancel. */
const CANCELLED = 1e-12;

export const plain = (number: number): Monomial => ({ number, factors: new Map() });

export const monomialOf = (base: Expression, power = 1): Monomial =>
  base.kind === 'number'
    ? plain(base.value ** power)
    : { number: 1, factors: new Map([[printExpression(base), { base, power }]]) };

/** a·b, or a/b. */
export function times(a: Monomial, b: Monomial, exponent: 1 | -1 = 1): Monomial {
  const factors = new Map(a.factors);
  for (const [text, { base, power }] of b.factors) {
    const total = (factors.get(text)?.power ?? 0) + exponent * power;
    if (total === 0) factors.delete(text);
    else factors.set(text, { base, power: total });
  }
  return { number: exponent > 0 ? a.number * b.number : a.number / b.number, factors };
}

export const negated = ({ number, factors }: Monomial): Monomial => ({ number: -number, factors });

/** Equal for two that differ only in their number. */
export const keyOf = ({ factors }: Monomial): string =>
  [...factors]
    .map(([text, { power }]) => `(${text})^${power}`)
    .sort()
    .join();

/** Nothing if the sum is no monomial. */
export function plus(a: Monomial, b: Monomial): Monomial | undefined {
  if (keyOf(a) !== keyOf(b)) return undefined;
  const number = a.number + b.number;
  return { number: Math.abs(number) <= CANCELLED * Math.abs(a.number) ? 0 : number, factors: a.factors };
}

/** The monomial as a person would write it, with its sign apart, and `last` as its last factor above the bar. */
export function termOf({ number, factors }: Monomial, last?: Expression): SignedTerm {
  const side = (sign: number): Expression[] =>
    [...factors.values()]
      .filter(({ power }) => power * sign > 0)
      .map(({ base, power }) => (power === sign ? base : joined(base, '^', numberAt(power * sign))));
  const [size, above, below] = [Math.abs(number), [...side(1), ...(last ? [last] : [])], side(-1)];
  const inverse = Math.round(1 / size);
  if (inverse > 1 && inverse < 100 && Math.abs(inverse * size - 1) < CANCELLED)
    below.unshift(numberAt(inverse));
  else if (size !== 1) above.unshift(numberAt(size));
  const top = above.length > 0 ? above.reduce((a, b) => joined(a, '*', b)) : numberAt(1);
  return { sign: Math.sign(number), value: below.reduce((a, b) => joined(a, '/', b), top) };
}
