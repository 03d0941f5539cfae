import type { Figure } from './figure.js';
import { missesOf } from './resolution.js';
import { isUnresolved } from './strokes.js';

/** What a reader must know beyond the axes and the legend. */
export function caveatOf(figure: Figure): string | undefined {
  const shading = figure.shaded && 'Shaded where Auto solved the full system.';
  return [shading, onSampling(figure)].filter(Boolean).join(' ') || undefined;
}

function onSampling({ curves, field }: Figure): string | undefined {
  if (field?.rows.some(({ values, envelope }) => missesOf(values, envelope).stretches.length > 0))
    return 'The solution swings between samples, so patterns along t may be false. More samples resolve it.';
  const unresolved = curves.find(isUnresolved);
  if (!unresolved)
    return curves.some(({ isAngular }) => isAngular)
      ? 'Every peak is drawn, but the curve between peaks is simplified. A shorter run shows it.'
      : undefined;
  return unresolved.orbit
    ? 'Dots are samples too far apart to be joined. More samples resolve the orbit.'
    : 'The band holds swings between samples. More samples resolve them.';
}
