export const EXIT_CODE = { ok: 0, runFailed: 1, badInput: 2, interrupted: 130 } as const;
