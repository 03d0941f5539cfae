/** Input that the user must correct. A numerical failure is a result instead, never an exception. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Reads some input, and puts its place, such as a file or a flag, before any complaint about it. */
export function naming<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${place}: ${error.message}`, { cause: error })
      : error;
  }
}
