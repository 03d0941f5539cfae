import { expect, it } from 'vitest';
import { evaluateConstant } from '../../src-worker/system/parameters.js';
import { lower, ratesAt } from './evaluate.js';

const { PI, E, LN2, SQRT1_2 } = Math;

// The values of erf and erfc are those of the C library.
it.each([
  ['exp(x)', 1, E],
  ['log(x)', 2, LN2],
  ['ln(x)', 2, LN2],
  ['log10(x)', 1000, 3],
  ['log2(x)', 8, 3],
  ['sqrt(x)', 9, 3],
  ['pow(x, 1.5)', 4, 8],
  ['x^-3', 2, 0.125],
  ['x^7', -2, -128],
  ['x^0', 0, 1],
  ['sin(x)', PI / 6, 0.5],
  ['cos(x)', PI / 4, SQRT1_2],
  ['tan(x)', PI / 4, 1],
  ['asin(x)', 0.5, PI / 6],
  ['acos(x)', 0.5, PI / 3],
  ['atan(x)', 1, PI / 4],
  ['atan2(x, -1)', 1, 0.75 * PI],
  ['sinh(x)', LN2, 0.75],
  ['cosh(x)', LN2, 1.25],
  ['tanh(x)', LN2, 0.6],
  ['asinh(x)', 0.75, LN2],
  ['acosh(x)', 1.25, LN2],
  ['atanh(x)', 0.6, LN2],
  ['abs(x)', -2, 2],
  ['sign(x)', -2, -1],
  ['sign(x)', 0, 0],
  ['heav(x)', 0, 1],
  ['heav(x)', -1e-300, 0],
  ['floor(x)', -1.5, -2],
  ['ceil(x)', -1.5, -1],
  ['round(x)', 0.3 / 0.1, 3],
  ['round(x)', -1.5, -1],
  ['mod(x, 3)', -1, 2],
  ['min(3, x, 5)', 2, 2],
  ['max(3, x, 5)', 2, 5],
  ['if(x, 1, 2)', -3, 1],
  ['if(x, 1, 2)', 0, 2],
  ['if(x > 0, log(x), 7)', -1, 7],
  ['x < 1', 1, 0],
  ['x <= 1', 1, 1],
  ['x > 1', 1, 0],
  ['x >= 1', 1, 1],
  ['x == 1', 1, 1],
  ['x != 1', 1, 0],
  ['x and 5', 3, 1],
  ['x or 0', 3, 1],
  ['not x', 3, 0],
  ['erf(x)', 0, 0],
  ['erf(x)', 1e-10, 1.1283791670955126e-10],
  ['erf(x)', 0.5, 0.5204998778130465],
  ['erf(x)', -1, -0.8427007929497149],
  ['erf(x)', 2, 0.9953222650189527],
  ['erf(x)', 2.01, 0.9955248493552482],
  ['erf(x)', -3, -0.9999779095030014],
  ['erf(x)', 7, 1.0],
  ['erfc(x)', -3, 1.9999779095030015],
  ['erfc(x)', 0.5, 0.4795001221869535],
  ['erfc(x)', 1, 0.15729920705028513],
  ['erfc(x)', 1.01, 0.1531895037717233],
  ['erfc(x)', 1.5, 0.033894853524689274],
  ['erfc(x)', 1.9, 0.0072095707647425325],
  ['erfc(x)', 2, 0.004677734981047265],
  ['erfc(x)', 5, 1.5374597944280351e-12],
  ['erfc(x)', 20, 5.3958656116079005e-176],
])('%s at x = %d', (text, x, expected) => {
  const computed = ratesAt(lower(`x' = ${text}`), [x])[0];
  const folded = evaluateConstant(text, new Map([['x', x]]));
  for (const value of [computed, folded]) {
    expect(Math.abs(value - expected)).toBeLessThanOrEqual(1e-14 * Math.abs(expected));
  }
});

it("prefers the model's own function to a built-in one", () => {
  expect(ratesAt(lower("sign(v) = 10*v\nx' = sign(x)"), [2])).toEqual([20]);
});
