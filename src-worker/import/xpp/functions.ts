const SAME = 'sin cos tan asin acos atan sinh cosh tanh exp ln log log10 sqrt abs heav sign ceil erf erfc';

/** XPPAUT's functions, with our name for each and its number of arguments. */
export const FUNCTIONS = new Map<string, { name: string; arity: number }>([
  ...SAME.split(' ').map((name) => [name, { name, arity: 1 }] as const),
  ...['atan2', 'max', 'min', 'mod'].map((name) => [name, { name, arity: 2 }] as const),
  ['flr', { name: 'floor', arity: 1 }],
]);

/** Those that a model cannot hold, with what they stand for. */
export const REFUSED_FUNCTIONS = new Map(
  Object.entries({
    'a random number': ['ran', 'normal', 'poisson'],
    'a value from the past': ['delay', 'del_shft'],
    'a Bessel function': ['besselj', 'bessely', 'besseli'],
    'the logarithm of the gamma function': ['lgamma'],
    'a boundary condition': ['hom_bcs'],
    'an assignment inside a formula': ['set', 'ishift'],
  }).flatMap(([meaning, names]) => names.map((name) => [name, meaning] as const)),
);
