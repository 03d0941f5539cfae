import { call } from '../../import/expressions.js';
import type { Expression } from '../../language/syntax.js';
import { monomialOf, plain, times } from '../../system/network/monomial.js';
import { productOf } from '../../system/network/terms.js';
import { AS_WRITTEN, expand, opposite, product, sum, written } from './polynomial.js';

/** For a multiple of exp(u) − 1: that u, and the multiple. */
function exponentialIn(value: Expression): { exponent: Expression; multiple: number } | undefined {
  if (value.kind === 'call' && value.name === 'expm1') return { exponent: value.args[0], multiple: 1 };
  const terms = expand(value, AS_WRITTEN).sort((a, b) => a.factors.size - b.factors.size);
  if (terms.length !== 2 || terms[0].factors.size > 0 || terms[0].number !== -terms[1].number)
    return undefined;
  const [{ base, power }, ...others] = terms[1].factors.values();
  const isExponential = base.kind === 'call' && base.name === 'exp' && power === 1 && others.length === 0;
  return isExponential ? { exponent: base.args[0], multiple: terms[1].number } : undefined;
}

/** A quotient such as u/(exp(u) − 1) in terms of `exprel`, which has a value and a slope at 0. Nothing for any other. */
export function withLimitAtZero(value: Expression): Expression | undefined {
  if (value.kind !== 'binary' || value.operator !== '/') return undefined;
  const whole = productOf(value);
  const [above, below] = [1, -1].map((sign) =>
    [...whole.factors.values()].filter(({ power }) => power === sign),
  );
  for (const { base: divisor } of below) {
    const found = exponentialIn(divisor);
    if (!found) continue;
    const exponent = expand(found.exponent, AS_WRITTEN);
    for (const { base } of above) {
      const own = expand(base, AS_WRITTEN);
      const ratios = own.length === exponent.length ? exponent.map((term) => times(term, own[0], -1)) : [];
      const ratio = ratios.find((ratio) => sum(exponent, opposite(product([ratio], own))).length === 0);
      // Beside a lone product, any factor would pass for a part of the exponent.
      if (!ratio || [...ratio.factors].some(([text, { power }]) => power < 0 && own[0].factors.has(text)))
        continue;
      const rest = times(times(whole, monomialOf(divisor)), monomialOf(base), -1);
      return written([
        times(
          rest,
          times(times(plain(found.multiple), ratio), monomialOf(call('exprel', found.exponent))),
          -1,
        ),
      ]);
    }
  }
  return undefined;
}
