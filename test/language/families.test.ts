import { expect, it } from 'vitest';
import { initialOutputs, initialRates, lower } from './evaluate.js';

const rates = (model, rest?) => Object.values(initialRates(model, rest));
const line = 'param N = 3\nindex k = 1..N\nindex j = 1..N\nx[k](0) = k^2\n';

it('wraps a periodic index, however far', () => {
  const ring = 'index k = 0..3 periodic\nx[k](0) = k\n';
  expect(rates(`${ring}x[k]' = 10*x[k-1] + x[k+1]`)).toEqual([31, 2, 13, 20]);
  expect(rates(`${ring}dx[k]/dt = x[k-9]`)).toEqual([3, 0, 1, 2]);
});

it('names members, the last subscript running fastest', () => {
  const system = lower("index j = 1..2, k = 0..1\ny[j,k]' = 0\ny[j,k](0) = 10*j + k");
  expect(system.names).toEqual(['y[1,0]', 'y[1,1]', 'y[2,0]', 'y[2,1]']);
  expect([...system.initial]).toEqual([10, 11, 20, 21]);
});

it("replaces the family's equation and initial value by a member's, in any order", () => {
  const model = `x[N]' = -1\nx[2](0) = 5\n${line}x[k]' = x[k+1] - x[k-1]\nx[1]' = x[2]`;
  expect(lower(model).names).toEqual(['x[1]', 'x[2]', 'x[3]']);
  expect(initialRates(model)).toEqual({ 'x[1]': 5, 'x[2]': 8, 'x[3]': -1 });
});

it('takes boundary values that are given outright', () => {
  const model = `${line}x[k]' = x[k-1] - 2*x[k] + x[k+1]\nx[0] = 10\nx[N+1] = x[N]`;
  expect(rates(model)).toEqual([12, 2, -5]);
  expect(initialOutputs(model)).toEqual({ 'x[0]': 10, 'x[1]': 1, 'x[2]': 4, 'x[3]': 9, 'x[4]': 9 });
});

it('lets a boundary value use a quantity of the interior', () => {
  expect(rates(`${line}x[k]' = x[k-1]\nx[0] = x[1] + flux\nflux = 2*x[2]`)).toEqual([9, 1, 4]);
});

it('replaces a whole edge of a grid', () => {
  const model = "index i = 1..2\nindex j = 1..2\nu[i,j]' = u[i-1,j]\nu[1,j]' = -j\nu[i,j](0) = 10*i + j";
  expect(initialRates(model)).toEqual({ 'u[1,1]': -1, 'u[1,2]': -2, 'u[2,1]': 11, 'u[2,2]': 12 });
});

it('settles the corner of two edges by an equation of its own', () => {
  const model = "index i = 1..2, j = 1..2\nu[i,j]' = 1\nu[1,j]' = 2\nu[i,1]' = 3\nu[1,1]' = 4";
  expect(rates(model)).toEqual([4, 2, 3, 1]);
});

it.each([
  ['sum(j, x[j])', [14, 14, 14]],
  ['sum(j, x[j] - x[k])', [11, 2, -13]],
  ['sum(j, j*k)', [6, 12, 18]],
  ['sum(j, x[1])', [3, 3, 3]],
  ['sum(j, if(j <= k, x[j], 0))', [1, 5, 14]],
  ['sum(j, x[j]*sum(i, i*j + k*x[i]))', [178, 248, 318]],
  ['scaled(x[k]) + at(N + 1 - k)', [23, 60, 127]],
])('computes %s', (text, expected) => {
  const helpers = 'index i = 1..2\nscaled(a) = sum(j, a*x[j])\nat(m) = x[m]\n';
  expect(rates(`${line}${helpers}x[k]' = ${text}`)).toEqual(expected);
});

it('computes families of quantities, with members of their own', () => {
  const model = `${line}x[k]' = flux[k-1] - flux[k]\nflux[k] = w[k]*x[k]\nflux[0] = flux[N]\nw[k] = k + 1\ntotal = sum(k, flux[k])`;
  expect(rates(model)).toEqual([34, -10, -24]);
  expect(initialOutputs(model)).toMatchObject({ 'flux[0]': 36, 'flux[2]': 12, 'w[3]': 4, total: 50 });
});

it('resizes with a parameter, down to one member', () => {
  const model = `${line}x[k]' = sum(j, x[j]) + k`;
  expect(rates(model, { parameters: { N: 1 } })).toEqual([2]);
  expect(rates(model, { parameters: { N: 4 } })).toEqual([31, 32, 33, 34]);
});

it('gives each member its own factor', () => {
  expect(rates(`${line}tau[k] = 2^-k\ntau[k]*x[k]' = 1`)).toEqual([2, 4, 8]);
});

it('makes single members fast', () => {
  const model = `${line}x[k]' = x[k]`;
  expect(lower(model, { fast: ['x[2]'] })).toMatchObject({ names: ['x[1]', 'x[3]', 'x[2]'], slowCount: 2 });
  expect(rates(model, { fast: ['x[2]'] })).toEqual([1, 9, 4]);
});

it('warns of members with no initial value', () => {
  expect(lower("index k = 1..3\nx[k]' = 1\nx[1](0) = 1\ntime 0..1").warnings).toEqual([
    expect.stringContaining('x[2]'),
  ]);
});
