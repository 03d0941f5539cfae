/** How the command ends. */

export const EXIT_CODE = { ok: 0, runFailed: 1, badInput: 2, interrupted: 130 } as const;

/**
 * Lets `action` finish whatever Ctrl-C or SIGTERM comes, and tells `onInterrupt` of each. They often come twice,
 * since npx and job schedulers pass on a signal that the process has already had.
 */
export async function catchingInterrupts<T>(
  action: () => Promise<T>,
  onInterrupt = (): void => {},
): Promise<T> {
  process.on('SIGINT', onInterrupt).on('SIGTERM', onInterrupt);
  try {
    return await action();
  } finally {
    process.off('SIGINT', onInterrupt).off('SIGTERM', onInterrupt);
  }
}
