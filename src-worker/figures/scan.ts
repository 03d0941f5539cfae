/** A measure against what was swept. */
import type { MeasuredRun } from '../analysis/measured-run.js';
import { errorOfMeasure, measureOf } from '../analysis/scan.js';
import { axisLabel } from '../analysis/setting-names.js';
import { valueAt, type SweepAxis } from '../analysis/sweep.js';
import { groupBy } from '../base/group-by.js';
import type { Curve, Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { distinctLooks, REFERENCE_LOOK, type Look } from './look.js';
import { rangeOf } from './resolution.js';
import { axisOver, fieldOver, type SweptAxis } from './sweep-plane.js';

/** More markers than this would hide their line. */
const MAX_MARKED = 40;

/** What a scan's chart shows: a measure, or its error against the reference. */
export interface ScanView {
  measure: string;
  isError: boolean;
}

const sweptAxisOf = (axis: SweepAxis): SweptAxis => ({
  name: axisLabel(axis),
  values: axis.values as number[],
});
const nameOf = ({ measure, isError }: ScanView): string => (isError ? `Error of ${measure}` : measure);

const readerOf =
  ({ measure, isError }: ScanView) =>
  (run: MeasuredRun | undefined): number =>
    !run ? NaN : isError ? (errorOfMeasure(run, measure)?.error ?? NaN) : measureOf(run, measure);

/** A run whose scheme ignores a swept setting stands at all of its values. */
function finderOf(runs: MeasuredRun[], axes: SweepAxis[]): (...values: number[]) => MeasuredRun | undefined {
  const own = axes.map(({ name }) => runs.some(({ point }) => valueAt(point, name) !== undefined));
  const byPlace = new Map(runs.map((run) => [axes.map(({ name }) => valueAt(run.point, name)).join(), run]));
  return (...values) => byPlace.get(values.map((value, axis) => (own[axis] ? value : undefined)).join());
}

/** A curve for each scheme, over the reference's. The runs differ along this axis alone. */
export function scanCurvesFigure(
  runs: MeasuredRun[],
  axis: SweepAxis,
  view: ScanView,
  looks?: Look[],
): Figure {
  const swept = sweptAxisOf(axis);
  const x = swept.values.toSorted((a, b) => a - b);
  const groups = groupBy(runs, ({ choice }) => choice).sort(([a], [b]) => a.choice - b.choice);
  const ownLooks = distinctLooks(groups.map(([{ spec }]) => spec.scheme));
  const along = groups.map((group) => {
    const find = finderOf(group, [axis]);
    return x.map((value) => find(value));
  });
  const curves = groups.map(([{ label, choice }], index): Curve => {
    const y = along[index].map(readerOf(view));
    return {
      name: label,
      look: looks?.[choice] ?? ownLooks[index],
      x,
      y,
      ...(x.length <= MAX_MARKED && { trend: { x, y } }),
    };
  });
  const exact = x.map(
    (_, at) =>
      along.flatMap((own) => (own[at] && errorOfMeasure(own[at], view.measure)) ?? []).at(0)?.reference ??
      NaN,
  );
  const reference = { name: 'Reference', look: REFERENCE_LOOK, x, y: exact, isBackdrop: true };
  const hasReference = !view.isError && exact.some(Number.isFinite);
  return {
    title: `${nameOf(view)} against ${swept.name}`,
    x: axisOver(swept),
    y: { name: nameOf(view), ...(view.isError && { scale: 'log' }) },
    curves: curves.some(({ y }) => Array.from(y).some(Number.isFinite))
      ? [...(hasReference ? [reference] : []), ...curves]
      : [],
    footnotes: footnotesOn(runs),
    readsPoints: true,
  };
}

/** The runs of one scheme, which differ along these two axes alone. */
export function scanMapFigure(runs: MeasuredRun[], axes: [SweepAxis, SweepAxis], view: ScanView): Figure {
  const [across, up] = axes.map(sweptAxisOf);
  const [find, read] = [finderOf(runs, axes), readerOf(view)];
  const field = fieldOver(nameOf(view), across, up, (x, y) => read(find(x, y)));
  const drawn = field.rows.map(({ values }) =>
    Array.from(values).filter((value) => !view.isError || value > 0),
  );
  const [least, most] = rangeOf(drawn);
  const decades = [Math.floor(Math.log10(least)), Math.floor(Math.log10(most)) + 1].map(
    (power) => 10 ** power,
  );
  return {
    title: `${nameOf(view)} over ${across.name} and ${up.name}`,
    x: axisOver(across),
    y: axisOver(up),
    curves: [],
    field:
      least <= most
        ? { ...field, ...(view.isError && { key: { scale: 'log', range: [decades[0], decades[1]] } }) }
        : undefined,
    footnotes: [...runs.slice(0, 1).map(({ label }) => `Computed by ${label}.`), ...footnotesOn(runs)],
    readsPoints: true,
  };
}
