import { fitOrders } from '../../src-worker/analysis/orders.js';
import { axisLabel } from '../../src-worker/analysis/setting-names.js';
import type { SweepAxis } from '../../src-worker/analysis/sweep.js';
import { costFigure, errorFigure, trajectoryFigure } from '../../src-worker/figures/time-figures.js';
import { sweepFigure } from '../../src-worker/figures/error-over-sweep.js';
import type { Figure } from '../../src-worker/figures/figure.js';
import { footnotesOn, withFootnotes } from '../../src-worker/figures/footnotes.js';
import { phasePlaneFigure } from '../../src-worker/figures/phase-plane.js';
import type { JobOutcome } from '../runs/types.js';
import type { StudyFigure } from './types.js';

export function studyFigure(
  wanted: StudyFigure,
  { records, references }: JobOutcome,
  [axis]: SweepAxis[],
): Figure {
  const comparison = { runs: records, reference: references.at(0)?.result };
  switch (wanted.kind) {
    case 'trajectory':
      return trajectoryFigure(comparison, wanted.variable);
    case 'phase-plane':
      return phasePlaneFigure(comparison, wanted.x, wanted.y);
    case 'cost':
      return costFigure(comparison, 'microSolves');
    case 'error':
      return errorFigure(comparison);
    case 'sweep':
      return withFootnotes(sweepFigure(fitOrders(records, axis), axisLabel(axis)), footnotesOn(records));
  }
}
