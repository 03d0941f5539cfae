const UNARY = `exp expm1 exprel log log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh log10 erf erfc
  ln log2 sqrt abs heav sign floor ceil round`;

export interface Signature {
  arity: number;
  /** Whether it takes more arguments as well. */
  variadic?: boolean;
}

/** The functions of the language, by their lower-case names. A model's own function of the same name wins. */
export const SIGNATURES: ReadonlyMap<string, Signature> = new Map<string, Signature>([
  ...UNARY.split(/\s+/).map((name): [string, Signature] => [name, { arity: 1 }]),
  ['pow', { arity: 2 }],
  ['atan2', { arity: 2 }],
  ['mod', { arity: 2 }],
  ['min', { arity: 2, variadic: true }],
  ['max', { arity: 2, variadic: true }],
  ['if', { arity: 3 }],
]);
