import { describe, test } from 'vitest';
import { isCi } from '../../build/launch/decisions.js';

/** A comparison with something from outside. Without that it is skipped by name, which in CI is a failure. */
export function describeNeeding(isPresent: boolean, title: string, body: () => void): void {
  if (isPresent) describe(title, body);
  else
    test.skipIf(!isCi(process.env))(title, () => {
      throw new Error(`Skipped, which in CI is a failure: ${title}`);
    });
}
