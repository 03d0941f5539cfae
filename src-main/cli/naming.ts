import { InputError } from '../../src-worker/input-error.js';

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
