import { costOf, errorBound, paretoFront, spentOn, type CostMeasure } from '../analysis/cost.js';
import { availableMeasure, ERROR_MEASURES, errorIn, type ErrorMeasure } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import { labelledPoint, settingName } from '../analysis/setting-names.js';
import { formatPoint, formatSwept, withPoint } from '../analysis/sweep.js';
import { boundOf } from '../analysis/work-curve.js';
import { abridged, formatNumber } from '../base/format.js';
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

const TARGET_LOOK: Look = { ink: 'slate', width: 1, dash: [4, 3], layer: 0 };

function noteOn(place: string, isBound?: boolean, isNoisy?: boolean): string {
  return [place, isBound && 'the error is at most this', isNoisy && 'the time is noisy']
    .filter(Boolean)
    .join(', ');
}

/** A curve for each run, along its varied setting, and a line at the target. */
function tracedCurves(
  runs: MeasuredRun[],
  measure: CostMeasure,
  rankBy: ErrorMeasure,
  lookByChoice?: Look[],
): Curve[] {
  const looks = distinctLooks(runs.map(({ result }) => result.scheme));
  const curves = runs.flatMap((run, index): Curve[] => {
    const { curve, label, choice } = run;
    const solves = (curve?.points ?? []).flatMap(({ errors: { [rankBy]: error }, ...solve }) =>
      error && boundOf(error) > 0 && spentOn(solve.cost, measure) > 0 ? { ...solve, error } : [],
    );
    if (!curve || solves.length === 0) return [];
    const points = {
      x: solves.map(({ cost }) => spentOn(cost, measure)),
      y: solves.map(({ error }) => boundOf(error)),
    };
    const notes = solves.map(({ value, error, noisyTime }) =>
      noteOn(
        `${settingName(curve.setting)} = ${formatNumber(value, 3)}`,
        error.belowReference,
        measure === 'seconds' && noisyTime,
      ),
    );
    const isOneOfMany = runs.some((other) => other !== run && other.choice === choice);
    const name = isOneOfMany ? withPoint(label, labelledPoint(run)) : label;
    const look = (isOneOfMany ? undefined : lookByChoice?.[choice]) ?? looks[index];
    return [{ name, look, ...points, trend: points, notes }];
  });
  const { target } = runs[0];
  if (!target || curves.length === 0) return curves;
  const costs = curves.flatMap(({ x }) => Array.from(x));
  const line = { x: [Math.min(...costs), Math.max(...costs)], y: [target, target] };
  return [...curves, { name: 'Target', look: TARGET_LOOK, ...line, isBackdrop: true }];
}

/** Error against cost for runs of one problem. Without their curves, a halo marks those that no other run beats in both. */
export function workPrecisionFigure(
  runs: MeasuredRun[],
  measure: CostMeasure,
  wanted: ErrorMeasure,
  lookByChoice?: Look[],
): Figure {
  const rankBy = availableMeasure(runs, wanted);
  const frame: Omit<Figure, 'curves'> = {
    title: 'Work against precision',
    x: { ...costAxis(measure), scale: 'log', snug: 'at round numbers' },
    y: { name: ERROR_MEASURES[rankBy].axis, scale: 'log' },
    readsPoints: true,
  };
  if (runs.some(({ curve }) => curve)) {
    const footnotes = [
      ...footnotesOn(runs),
      'Along a curve the tolerance or the step varies. An error under the reference’s own is drawn at that bound.',
    ];
    return { ...frame, curves: tracedCurves(runs, measure, rankBy, lookByChoice), footnotes };
  }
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
      noteOn(
        formatPoint(labelledPoint({ point, spec })),
        errorIn(error, rankBy)?.belowReference,
        measure === 'seconds' && result.noisyTime,
      ),
    );
    const points = pointsOf(line);
    return { name: label, look: lookByChoice?.[choice] ?? looks[index], ...points, trend: points, notes };
  });
  if (measured.length > 1) {
    const front = pointsOf(paretoFront(measured, measure, rankBy));
    const trend = { x: [], y: [] };
    curves.push({ name: 'Best for its cost', look: FRONT_LOOK, ...front, trend, isBackdrop: true });
  }
  return { ...frame, curves, footnotes: [...footnotesOn(runs), ...pointFootnotes(measured, rankBy)] };
}
