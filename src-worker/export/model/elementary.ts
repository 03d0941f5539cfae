/** The language's functions in terms of those that another format has. */
import { call, substitute } from '../../import/expressions.js';
import { parseExpression } from '../../language/parse.js';
import type { CallExpression, Expression } from '../../language/syntax.js';

const FORMULAS: Record<string, string> = {
  log: 'ln(u)',
  log2: 'ln(u)/ln(2)',
  log10: 'ln(u)/ln(10)',
  pow: 'u^v',
  expm1: 'if(abs(u) < 1e-5, u*(1 + u/2), exp(u) - 1)',
  exprel: 'if(abs(u) < 1e-5, 1 + u/2, (exp(u) - 1)/u)',
  log1p: 'if(abs(u) < 1e-5, u*(1 - u/2), ln(1 + u))',
  asinh: 'sign(u)*ln(abs(u) + sqrt(u^2 + 1))',
  acosh: 'ln(u + sqrt(u^2 - 1))',
  atanh: 'ln((1 + u)/(1 - u))/2',
  atan2: `if(v > 0, atan(u/v), if(v < 0, atan(u/v) + if(u < 0, -1, 1)*${Math.PI}, sign(u)*${Math.PI / 2}))`,
  heav: 'if(u >= 0, 1, 0)',
  sign: 'if(u > 0, 1, if(u < 0, -1, 0))',
  ceil: '-floor(-u)',
  round: 'floor(u + 0.5)',
  mod: 'u - v*floor(u/v)',
};

/** Nothing for a function that has no simpler form. */
export function inSimplerFunctions({ name, args }: CallExpression): Expression | undefined {
  if (args.length > 2 && (name === 'min' || name === 'max'))
    return call(name, args[0], call(name, ...args.slice(1)));
  return name in FORMULAS
    ? substitute(parseExpression(FORMULAS[name]), (used) => args[used === 'u' ? 0 : 1])
    : undefined;
}
