import type { Figure } from './figure.js';
import { missesOf } from './resolution.js';
import { isUnresolved } from './strokes.js';

/** What a reader must know where a figure has too few samples for its solution. */
export function caveatOf({ curves, field }: Figure): string | undefined {
  if (field?.rows.some(({ values, envelope }) => missesOf(values, envelope).stretches.length > 0))
    return 'The solution swings between samples, so patterns along t may be false. More samples resolve it.';
  const unresolved = curves.find(isUnresolved);
  if (!unresolved) return undefined;
  return unresolved.orbit
    ? 'Dots are samples too far apart to be joined. More samples resolve the orbit.'
    : 'The band holds swings between samples. More samples resolve them.';
}
