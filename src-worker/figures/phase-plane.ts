import { solutionCurves, type Comparison } from './comparison.js';
import type { Figure } from './figure.js';

/** One variable or named quantity against another, each run on top of the reference. */
export function phasePlaneFigure(comparison: Comparison, xName: string, yName: string): Figure {
  const curves = solutionCurves(comparison, ({ series }) => {
    const [x, y] = [xName, yName].map(
      (name) => series.columns.find((column) => column.name === name)?.values,
    );
    return x && y && { x, y };
  });
  return { title: 'Phase plane', x: { name: xName }, y: { name: yName }, curves };
}
