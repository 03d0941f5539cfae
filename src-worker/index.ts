/** The library's public face. */
export { measureError, type MeasuredError } from './analysis/errors.js';
export { InputError } from './input-error.js';
export { ModelError } from './model/model-error.js';
export { solveReference } from './run/reference.js';
export { solve } from './run/solve.js';
export type * from './run/types.js';
