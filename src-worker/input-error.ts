/** Input that the user must correct. A numerical failure is a result instead, never an exception. */
export class InputError extends Error {
  override name = 'InputError';
}
