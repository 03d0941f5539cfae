import { rankingOf } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import { measureNamesOf } from '../analysis/scan.js';
import { labelledPoint } from '../analysis/setting-names.js';
import { formatPoint, valueAt, type SweepAxis, type SweepPoint } from '../analysis/sweep.js';
import { groupBy } from '../base/group-by.js';
import type { Problem, ReferenceResult } from '../base/types.js';
import type { Comparison } from '../figures/comparison.js';
import { withCaption } from '../figures/footnotes.js';
import { planeView, withNullclines } from '../figures/nullcline-curves.js';
import { MAX_VARIABLES_DRAWN } from '../figures/several-variables.js';
import { costFigure, errorFigure, trajectoryFigure } from '../figures/time-figures.js';
import type { Figure } from '../figures/figure.js';
import { hasLevels, levelsFigure } from '../figures/levels.js';
import { observedNames, residualFigure, withObservations } from '../figures/observations.js';
import { inPlottingOrder, phasePlaneFigure } from '../figures/phase-plane.js';
import { scanCurvesFigure, scanMapFigure } from '../figures/scan.js';
import { workPrecisionFigure } from '../figures/work-precision.js';
import { parseModel } from '../language/model.js';
import type { PlaneView } from '../reduce/types.js';
import type { ReportSection } from './types.js';

interface FirstPoint {
  point: SweepPoint;
  comparison: { runs: ReportSection['records']; reference?: ReferenceResult };
  names: string[];
}

/** The runs whose curves are drawn, and the names of those curves. */
function atFirstPoint({ records, references }: ReportSection): FirstPoint {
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
  return { point, comparison, names: inPlottingOrder(columns).map(({ name }) => name) };
}

/** The problem and the view of the report's phase plane, if that may have nullclines. */
export function phasePlaneQuestion(section: ReportSection): [Problem, PlaneView] | undefined {
  const { comparison, names } = atFirstPoint(section);
  if (names.length < 2 || parseModel(section.experiment.model).variables.length > 2) return undefined;
  const view = planeView(phasePlaneFigure(comparison, names[0], names[1]));
  return view && [comparison.runs[0].spec.problem, view];
}

/** A chart for each variable, since a page cannot switch between schemes. */
function variableFigures(comparison: Comparison, names: string[]): Figure[] {
  const rest = names.length - MAX_VARIABLES_DRAWN;
  return names.slice(0, MAX_VARIABLES_DRAWN).map((name, index) => {
    const figure = withObservations(trajectoryFigure(comparison, name), comparison, [name]);
    return withCaption(
      names.length > 1 ? { ...figure, title: `${figure.title} of ${name}` } : figure,
      rest > 0 && index === MAX_VARIABLES_DRAWN - 1 && `Stored but not drawn: ${rest} more.`,
    );
  });
}

/** The charts of one problem. Of a sweep they show the first point, and say so. */
export function solutionFigures(section: ReportSection): Figure[] {
  const { experiment, records, nullclines } = section;
  const rankBy = rankingOf(experiment);
  const { point, comparison, names } = atFirstPoint(section);
  const { runs } = comparison;
  const [first, second] = names;
  if (!first) return [];
  const observed = observedNames(comparison);
  const asked = [...new Set([...observed, ...(experiment.store?.length ? names : [])])];
  const figures = [
    ...variableFigures(comparison, asked.length > 0 ? asked : [first]),
    ...observed.map((name) => residualFigure(comparison, name)),
    ...(second ? [withNullclines(phasePlaneFigure(comparison, first, second), nullclines)] : []),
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
