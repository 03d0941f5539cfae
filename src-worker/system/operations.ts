import { erf, erfc, exprel, exprelDerivative } from './special-functions.js';

/** Functions that kernels call instead of computing with an instruction. */
export const LIBRARY_FUNCTIONS = {
  pow: Math.pow,
  exp: Math.exp,
  expm1: Math.expm1,
  exprel,
  exprelDerivative,
  log: Math.log,
  log1p: Math.log1p,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  log10: Math.log10,
  erf,
  erfc,
};

export type LibraryFunction = keyof typeof LIBRARY_FUNCTIONS;

/**
 * The primitives to which every expression is reduced, with their meaning on numbers.
 * `step` and `floor` are the only ones that jump. `magnitude` and `larger` serve error bounds and are never
 * differentiated.
 */
export const OPERATIONS = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  mul: (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => a / b,
  neg: (a: number): number => -a,
  sqrt: Math.sqrt,
  magnitude: Math.abs,
  larger: (a: number, b: number): number => Math.max(a, b),
  floor: Math.floor,
  step: (a: number): number => (a >= 0 ? 1 : 0),
  select: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
  ...LIBRARY_FUNCTIONS,
};

export type Operation = keyof typeof OPERATIONS;
