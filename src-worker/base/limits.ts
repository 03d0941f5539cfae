/** Bounds on a model, far above real use, that turn a hang or a crash into a quick refusal. */
export const MODEL_LIMITS = {
  characters: 5_000_000,
  nameLength: 1000,
  /** Arguments of one call, and likewise subscripts. */
  arguments: 1000,
  /** Brackets, signs and powers inside one another. */
  nesting: 200,
  /** Operations in a row, such as the terms of one sum. */
  depth: 1500,
  /** Operations and calls inside one another, through the model's own functions. */
  callDepth: 1700,
  /** Variables, and likewise the members of one family. */
  variables: 1_000_000,
  /** Variables and quantities together. */
  members: 3_000_000,
  /** Terms of all sums, over all members of their equations, and likewise the entries of the Jacobian. */
  terms: 20_000_000,
  /** Distinct operations once functions are expanded, derivatives included. */
  operations: 400_000,
} as const;
