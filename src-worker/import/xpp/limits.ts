/** Bounds on an `.ode` file, all above XPPAUT's own, that turn a hang or a crash into a quick refusal. */
export const XPP_LIMITS = {
  /** Lines and characters, once arrays are written out. */
  lines: 50_000,
  characters: 2_000_000,
  /** Names, numbers and operators in one formula. */
  formula: 2000,
  /** The same in all sums, once they are written out. */
  summed: 1_000_000,
  /** Brackets and signs inside one another. */
  nesting: 60,
} as const;
