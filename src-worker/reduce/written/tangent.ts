/** Derivatives of expressions along a flow. */
import { InputError } from '../../base/input-error.js';
import { joined, nameAt, numberAt, signedSum } from '../../language/build.js';
import { parseExpression } from '../../language/parse.js';
import type { CallExpression, Expression } from '../../language/syntax.js';
import { call, substitute } from '../../import/expressions.js';
import { withLimitAtZero } from './limits-at-zero.js';
import type { WrittenSymbols } from './symbols.js';

/** Unset for 0. */
type Tangent = Expression | undefined;

/** The derivative of each function of one argument, u. Those that are constant between jumps have none. */
const SLOPES: Record<string, string> = {
  exp: 'exp(u)',
  expm1: 'exp(u)',
  exprel: 'if(abs(u) < 1e-3, 1/2 + u/3 + u^2/8 + u^3/30, (exp(u) - exprel(u))/u)',
  log: '1/u',
  ln: '1/u',
  log1p: '1/(1 + u)',
  log10: '1/(u*log(10))',
  log2: '1/(u*log(2))',
  sqrt: '1/(2*sqrt(u))',
  sin: 'cos(u)',
  cos: '-sin(u)',
  tan: '1/cos(u)^2',
  asin: '1/sqrt(1 - u^2)',
  acos: '-1/sqrt(1 - u^2)',
  atan: '1/(1 + u^2)',
  sinh: 'cosh(u)',
  cosh: 'sinh(u)',
  tanh: '1 - tanh(u)^2',
  asinh: '1/sqrt(u^2 + 1)',
  acosh: '1/sqrt(u^2 - 1)',
  atanh: '1/(1 - u^2)',
  erf: `${2 / Math.sqrt(Math.PI)}*exp(-u^2)`,
  erfc: `-${2 / Math.sqrt(Math.PI)}*exp(-u^2)`,
  abs: 'if(u < 0, -1, 1)',
};
const STEPS = ['heav', 'sign', 'floor', 'ceil', 'round'];

const isOne = (value: Expression): boolean => value.kind === 'number' && value.value === 1;
const times = (a: Tangent, b: Tangent): Tangent =>
  a && b && (isOne(a) ? b : isOne(b) ? a : joined(a, '*', b));
const over = (a: Tangent, b: Expression): Tangent => a && joined(a, '/', b);
function combined(a: Tangent, sign: number, b: Tangent): Tangent {
  const terms = [...(a ? [{ sign: 1, value: a }] : []), ...(b ? [{ sign, value: b }] : [])];
  return terms.length > 0 ? signedSum(terms) : undefined;
}
const chosen = (test: Expression, a: Tangent, b: Tangent): Tangent =>
  (a ?? b) && call('if', test, a ?? numberAt(0), b ?? numberAt(0));

/** `rates` has the derivative of each variable. A quantity q gets a further quantity, q_dot. */
export function tangentsAlong(
  symbols: WrittenSymbols,
  rates: ReadonlyMap<string, Expression>,
): (value: Expression) => Tangent {
  const known = new Map<string, Tangent>([...rates, ['t', numberAt(1)]]);

  function ofName(name: string): Tangent {
    const formula = symbols.quantities.get(name);
    if (formula && !known.has(name)) {
      const tangent = of(formula);
      known.set(name, tangent && symbols.quantity(tangent, `${name}_dot`));
    }
    return known.get(name);
  }

  function ofPower(base: Expression, exponent: Expression): Tangent {
    const lower =
      exponent.kind === 'number' ? numberAt(exponent.value - 1) : joined(exponent, '-', numberAt(1));
    const slope = times(exponent, isOne(lower) ? base : joined(base, '^', lower));
    const growth = times(joined(base, '^', exponent), call('log', base));
    return combined(times(slope, of(base)), 1, times(growth, of(exponent)));
  }

  function ofCall({ name, args }: CallExpression): Tangent {
    const [a, b, c] = args;
    if (STEPS.includes(name)) return undefined;
    if (name === 'if') return chosen(a, of(b), of(c));
    if (name === 'pow') return ofPower(a, b);
    if (name === 'mod') return combined(of(a), -1, times(call('floor', joined(a, '/', b)), of(b)));
    if (name === 'atan2')
      return over(
        combined(times(b, of(a)), -1, times(a, of(b))),
        joined(joined(a, '*', a), '+', joined(b, '*', b)),
      );
    if (name === 'min' || name === 'max') {
      const rest = c ? call(name, ...args.slice(1)) : b;
      return chosen(joined(a, name === 'min' ? '<=' : '>=', rest), of(a), of(rest));
    }
    if (!(name in SLOPES))
      throw new InputError(`Order 1 needs the derivative of "${name}", which is not known.`);
    return times(
      substitute(parseExpression(SLOPES[name]), (used) => (used === 'u' ? a : nameAt(used))),
      of(a),
    );
  }

  function of(value: Expression): Tangent {
    if (value.kind === 'name') return ofName(value.name);
    if (value.kind === 'call') return ofCall(value);
    if (value.kind === 'unary' && value.operator === '-') return combined(undefined, -1, of(value.operand));
    if (value.kind !== 'binary') return undefined;
    const regular = withLimitAtZero(value);
    if (regular) return of(regular);
    const { operator, left, right } = value;
    if (operator === '+' || operator === '-') return combined(of(left), operator === '+' ? 1 : -1, of(right));
    if (operator === '*') return combined(times(of(left), right), 1, times(left, of(right)));
    if (operator === '/') return over(combined(of(left), -1, times(value, of(right))), right);
    return operator === '^' ? ofPower(left, right) : undefined;
  }
  return of;
}
