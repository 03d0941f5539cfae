/** Observations over the curves, and their residuals. */
import type { Observations } from '../base/types.js';
import { runCurves, timeAxis, type Comparison } from './comparison.js';
import type { Curve, Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { OBSERVED_LOOK, REFERENCE_LOOK } from './look.js';
import { variableLook } from './several-variables.js';

const NO_LINE = { x: [], y: [] };

export const observationsOf = ({ runs }: Comparison): Observations | undefined =>
  runs.at(0)?.spec?.problem.observations;

export const observedNames = (comparison: Comparison): string[] =>
  Object.keys(observationsOf(comparison)?.values ?? {});

/** A number for each observation of a variable, in the order of time. */
function pointsOf(
  { times, values }: Observations,
  name: string,
  numbers = values[name],
): Pick<Curve, 'x' | 'y'> {
  const rows = times
    .flatMap((_, row) => (values[name][row] === null ? [] : row))
    .sort((a, b) => times[a] - times[b]);
  return { x: rows.map((row) => times[row]), y: rows.map((row) => numbers[row] ?? NaN) };
}

/** Adds the observations of the variables that a figure over time shows. */
export function withObservations(figure: Figure, comparison: Comparison, shown: string[]): Figure {
  const observations = observationsOf(comparison);
  if (!observations || figure.curves.length === 0) return figure;
  const points = shown
    .filter((name) => Object.hasOwn(observations.values, name))
    .map((name): Curve => ({
      ...(shown.length > 1
        ? { name: `Observed ${name}`, look: { ...OBSERVED_LOOK, ink: variableLook(shown.indexOf(name)).ink } }
        : { name: 'Observed', look: OBSERVED_LOOK }),
      ...pointsOf(observations, name),
      trend: NO_LINE,
    }));
  if (points.length === 0) return figure;
  // A marker on a line would pass for an observation.
  const lines = figure.curves.map((curve) => ({ ...curve, look: { ...curve.look, marker: undefined } }));
  return { ...figure, curves: [...lines, ...points] };
}

export function residualFigure(comparison: Comparison, name: string): Figure {
  const observations = observationsOf(comparison);
  const x = timeAxis(comparison);
  const curves = runCurves(comparison, ({ result: { residuals = {} } }) =>
    observations && Object.hasOwn(residuals, name)
      ? pointsOf(observations, name, residuals[name])
      : undefined,
  ).map((curve) => ({ ...curve, trend: NO_LINE }));
  const zero = {
    name: 'Zero',
    look: { ...REFERENCE_LOOK, width: 2 },
    x: x.range ?? [],
    y: [0, 0],
    isBackdrop: true,
  };
  return {
    title: 'Residuals',
    x,
    y: { name: `Observed − computed ${name}` },
    curves: curves.length > 0 ? [...curves, zero] : [],
    footnotes: footnotesOn(comparison.runs),
    readsPoints: true,
  };
}
