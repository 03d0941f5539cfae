import type { RunResult } from '../run/types.js';
import { schemeCurve, timeAxis, type Comparison } from './comparison.js';
import type { Curve, Figure } from './figure.js';
import { REFERENCE_LOOK } from './look.js';

/** One variable or named quantity over time, each run on top of the reference. */
export function trajectoryFigure(comparison: Comparison, name: string): Figure {
  const curves: Curve[] = [];
  const exact = comparison.reference && samplesOf(comparison.reference, name);
  if (exact) curves.push({ name: 'Reference', look: REFERENCE_LOOK, ...exact });
  for (const { result } of comparison.runs) {
    const samples = samplesOf(result, name);
    if (samples) curves.push(schemeCurve(result, samples));
  }
  return { title: 'Trajectories', x: timeAxis(comparison), y: { name }, curves };
}

function samplesOf({ series }: RunResult, name: string): Pick<Curve, 'x' | 'y' | 'envelope'> | undefined {
  const column = series.columns.find((candidate) => candidate.name === name);
  if (!column || series.times.length === 0) return undefined;
  return { x: series.times, y: column.values, envelope: { low: column.low, high: column.high } };
}
