/** Several variables in one chart, whose sizes may be decades apart. */
import { schemeLabel } from '../run/schemes.js';
import type { ComparedRun, Comparison } from './comparison.js';
import type { Curve, Figure } from './figure.js';
import { withCaption } from './footnotes.js';
import { REFERENCE_LOOK, type Look } from './look.js';
import type { Ink } from './theme.js';
import { trajectoryFigure } from './time-figures.js';

const INKS: Ink[] = ['blue', 'orange', 'green', 'pink', 'sky', 'vermilion', 'violet', 'graphite'];
/** More colours cannot be told apart. */
export const MAX_VARIABLES_DRAWN = INKS.length;

export const variableLook = (index: number): Look => ({ ink: INKS[index], width: 1.5, dash: [], layer: 1 });

export const labelOfRun = ({ label, result }: ComparedRun): string => label ?? schemeLabel(result.scheme);

/** The colour shows the variable, so the chart holds one run, on top of the reference. */
export function variablesFigure(
  { reference }: Comparison,
  run: ComparedRun | undefined,
  names: string[],
): Figure {
  const comparison = { reference, runs: run ? [{ ...run, label: labelOfRun(run) }] : [] };
  const parts = names.map((name) => trajectoryFigure(comparison, name));
  const curves = parts.flatMap((part, index) =>
    part.curves.map((curve): Curve => {
      const [name, look] = [names[index], variableLook(index)];
      if (curve.look !== REFERENCE_LOOK)
        return { ...curve, name, look: { ...look, opacity: curve.look.opacity } };
      const pale = { ...REFERENCE_LOOK, ink: look.ink, opacity: 0.22 };
      return {
        ...curve,
        name: `${name}, reference`,
        look: pale,
        ...(part.curves.length > 1 && { entry: name }),
      };
    }),
  );
  const hasReference = curves.some(({ entry }) => entry);
  return withCaption(
    { ...parts[0], y: { name: 'value' }, curves, caption: undefined },
    run && `Solution of ${labelOfRun(run)}${hasReference ? ', over the reference in pale' : ''}.`,
    ...parts.map(({ caption }) => caption),
  );
}

export function onLogAxis(figure: Figure): Figure {
  const hasGaps = figure.curves.some(({ y }) => Array.from(y).some((value) => value <= 0));
  return withCaption(
    { ...figure, y: { ...figure.y, scale: 'log', snug: 'at round numbers' } },
    hasGaps && 'Zero and negative values are left out.',
  );
}
