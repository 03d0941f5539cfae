import { rankingOf } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import { measureNamesOf } from '../analysis/scan.js';
import { labelledPoint } from '../analysis/setting-names.js';
import { formatPoint, valueAt, type SweepAxis, type SweepPoint } from '../analysis/sweep.js';
import { groupBy } from '../base/group-by.js';
import { costFigure, errorFigure, trajectoryFigure } from '../figures/time-figures.js';
import type { Figure } from '../figures/figure.js';
import { hasLevels, levelsFigure } from '../figures/levels.js';
import { observedNames, residualFigure, withObservations } from '../figures/observations.js';
import { inPlottingOrder, phasePlaneFigure } from '../figures/phase-plane.js';
import { scanCurvesFigure, scanMapFigure } from '../figures/scan.js';
import { workPrecisionFigure } from '../figures/work-precision.js';
import type { ReportSection } from './types.js';

/** The charts of one problem. Of a sweep they show the first point, and say so. */
export function solutionFigures({ experiment, records, references }: ReportSection): Figure[] {
  const rankBy = rankingOf(experiment);
  const point: SweepPoint = Object.fromEntries(
    records.toReversed().flatMap((run) => Object.entries(run.point)),
  );
  const isHere = (run: MeasuredRun): boolean =>
    Object.entries(run.point).every(([name, value]) => valueAt(point, name) === value);
  const here = records.filter(isHere);
  // A run that blew up would flatten the others, and a page has no legend to switch it off.
  const finished = here.filter(({ result }) => result.status === 'ok');
  const runs = finished.length > 0 ? finished : here;
  const comparison = {
    runs,
    reference: references.find(({ key }) => key === runs.at(0)?.referenceKey)?.result,
  };
  const columns = runs.find(({ result }) => result.series.columns.length > 0)?.result.series.columns ?? [];
  const [first, second] = inPlottingOrder(columns);
  if (!first) return [];
  const observed = observedNames(comparison);
  const figures = [
    ...(observed.length > 0 ? [] : [trajectoryFigure(comparison, first.name)]),
    ...observed.flatMap((name) => [
      withObservations(trajectoryFigure(comparison, name), comparison, [name]),
      residualFigure(comparison, name),
    ]),
    ...(second ? [phasePlaneFigure(comparison, first.name, second.name)] : []),
    ...runs.filter(hasLevels).map(levelsFigure),
    errorFigure(comparison, rankBy),
    costFigure(comparison, 'seconds'),
  ];
  // Work against precision spans the sweeps of settings, which leave the problem as it is.
  const peers = records.filter(({ referenceKey }) => referenceKey === runs[0].referenceKey);
  const held = Object.entries(point).filter(([name, value]) =>
    peers.every((run) => valueAt(run.point, name) === value),
  );
  return [
    placed(
      workPrecisionFigure(peers, 'seconds', rankBy),
      labelledPoint({ point: Object.fromEntries(held), spec: runs[0].spec }),
    ),
    ...figures.map((figure) => placed(figure, labelledPoint({ point, spec: runs[0].spec }))),
  ];
}

/** Each measure over the first one or two axes of numbers. Any others are held at their first values. */
export function scanFigures({ records }: ReportSection, axes: SweepAxis[]): Figure[] {
  const [across, up] = axes.filter(({ values }) => typeof values[0] === 'number');
  if (!across) return [];
  const held = axes.filter((axis) => axis !== across && axis !== up);
  const point = Object.fromEntries(held.map(({ name, values }) => [name, values[0]]));
  const runs = records.filter((run) =>
    held.every(({ name, values }) => (valueAt(run.point, name) ?? values[0]) === values[0]),
  );
  return measureNamesOf(records.at(0)?.spec.problem)
    .flatMap((measure) => {
      const view = { measure, isError: false };
      if (!up) return scanCurvesFigure(runs, across, view);
      return groupBy(runs, ({ choice }) => choice).map((own) => {
        const map = scanMapFigure(own, [across, up], view);
        return { ...map, title: `${map.title}, by ${own[0].label}` };
      });
    })
    .map((figure) => placed(figure, point));
}

function placed(figure: Figure, point: SweepPoint): Figure {
  const where = formatPoint(point);
  return where ? { ...figure, title: `${figure.title}, at ${where}` } : figure;
}
