/** The library's public face. Every name is listed, so that none becomes public by accident. */
export type { MeasuredError } from './run/errors.js';
export type { Finding, ModelCheck } from './reduce/types.js';
export type { ModelFormat, ReducedModel, ReduceOptions } from './reduce/written/types.js';
export { importModel } from './import/import-model.js';
export type { ImportedModel } from './import/types.js';
export { InputError } from './base/input-error.js';
export {
  checkModel,
  compile,
  measureError,
  readObservations,
  reduceModel,
  solve,
  solveReference,
  type CompiledProblem,
  type Inputs,
  type SolveOptions,
} from './library/calls.js';
export { ModelError } from './language/model-error.js';
export type {
  Column,
  Cost,
  Diagnostic,
  Observations,
  Problem,
  Reduction,
  ReferenceResult,
  RunHooks,
  RunResult,
  SchemeSettings,
  Series,
  Trace,
} from './base/types.js';
