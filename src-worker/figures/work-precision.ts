import { costOf, errorBound, paretoFront, type CostMeasure } from '../analysis/cost.js';
import { availableMeasure, ERROR_MEASURES, errorIn, type ErrorMeasure } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import { labelledPoint } from '../analysis/setting-names.js';
import { formatPoint, formatSwept } from '../analysis/sweep.js';
import { abridged } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import { costAxis } from './time-figures.js';
import type { Curve, Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { distinctLooks, REFERENCE_LOOK, schemeLook, type Look } from './look.js';

const FRONT_LOOK: Look = { ...REFERENCE_LOOK, marker: schemeLook('hmm0').marker, width: 7, opacity: 0.6 };

function pointFootnotes(runs: MeasuredRun[], rankBy: ErrorMeasure): string[] {
  const swept = groupBy(
    runs.flatMap((run) => Object.entries(labelledPoint(run))),
    ([name]) => name,
  ).flatMap((entries) => {
    const values = [...new Set(entries.map(([, value]) => formatSwept(value)))];
    return values.length > 1 ? `The points of a scheme are at ${entries[0][0]} = ${abridged(values)}.` : [];
  });
  const isBound = runs.some(({ error }) => errorIn(error, rankBy)?.belowReference);
  return isBound ? [...swept, 'An error under the reference’s own is drawn at that bound.'] : swept;
}

/** Error against cost for runs of one problem. A halo marks those that no other run beats in both. */
export function workPrecisionFigure(
  runs: MeasuredRun[],
  measure: CostMeasure,
  wanted: ErrorMeasure,
  lookByChoice?: Look[],
): Figure {
  const rankBy = availableMeasure(runs, wanted);
  const pointsOf = (line: MeasuredRun[]): { x: number[]; y: number[] } => ({
    x: line.map((run) => costOf(run, measure)),
    y: line.map((run) => errorBound(run, rankBy)),
  });
  const measured = runs.filter((run) => costOf(run, measure) > 0 && errorBound(run, rankBy) > 0);
  const lines = groupBy(measured, ({ choice }) => choice);
  const looks = distinctLooks(lines.map(([{ result }]) => result.scheme));
  const curves = lines.map((line, index): Curve => {
    const [{ label, choice }] = line;
    line.sort((a, b) => costOf(a, measure) - costOf(b, measure));
    const notes = line.map(({ point, spec, error, result }) =>
      [
        formatPoint(labelledPoint({ point, spec })),
        errorIn(error, rankBy)?.belowReference && 'the error is at most this',
        measure === 'seconds' && result.noisyTime && 'the time is noisy',
      ]
        .filter(Boolean)
        .join(', '),
    );
    const points = pointsOf(line);
    return { name: label, look: lookByChoice?.[choice] ?? looks[index], ...points, trend: points, notes };
  });
  if (measured.length > 1) {
    const front = pointsOf(paretoFront(measured, measure, rankBy));
    const trend = { x: [], y: [] };
    curves.push({ name: 'Best for its cost', look: FRONT_LOOK, ...front, trend, isBackdrop: true });
  }
  return {
    title: 'Work against precision',
    x: { ...costAxis(measure), scale: 'log', snug: 'at round numbers' },
    y: { name: ERROR_MEASURES[rankBy].axis, scale: 'log' },
    curves,
    footnotes: [...footnotesOn(runs), ...pointFootnotes(measured, rankBy)],
    readsPoints: true,
  };
}
