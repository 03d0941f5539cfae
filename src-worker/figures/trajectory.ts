import { fullStretchesOf, solutionCurves, timeAxis, type Comparison } from './comparison.js';
import type { Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { timeCurve } from './traces.js';

/** One variable or named quantity over time, each run on top of the reference. */
export function trajectoryFigure(comparison: Comparison, name: string): Figure {
  const curves = solutionCurves(comparison, ({ series }) => {
    const column = series.columns.find((candidate) => candidate.name === name);
    return column && timeCurve(series.times, column);
  });
  return {
    title: 'Trajectories',
    x: timeAxis(comparison),
    y: { name },
    curves,
    footnotes: footnotesOn(comparison.runs),
    shaded: fullStretchesOf(comparison),
  };
}
