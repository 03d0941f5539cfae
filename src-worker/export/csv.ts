import Papa from 'papaparse';
import { spentAtTarget, targetCostOf, type TargetRow } from '../analysis/at-target.js';
import { errorIn } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import { errorOfMeasure, measureNamesOf, measureOf } from '../analysis/scan.js';
import { valueAt } from '../analysis/sweep.js';
import { boundOf } from '../analysis/work-curve.js';
import type { Figure } from '../figures/figure.js';
import { schemeLabel } from '../run/schemes.js';
import { statusOf, sweptNames } from './tables.js';

/**
 * The runs' trajectories as lines of CSV: a row for each run and sample, with its swept values, and its error
 * where that is known. Labels get a column when a scheme was chosen twice, and experiments when they are named.
 */
export function* trajectoriesCsv(records: (MeasuredRun & { experiment?: string })[]): Generator<string> {
  const names = [...new Set(records.flatMap(({ result }) => result.series.columns.map(({ name }) => name)))];
  const axes = sweptNames(records);
  const isLabelled = records.some(({ spec, label }) => label !== schemeLabel(spec.scheme));
  const heading = apartFrom([...names, ...axes]);
  const isNamed = records.some(({ experiment }) => experiment !== undefined);
  const first = [...(isNamed ? ['experiment'] : []), 'scheme', ...(isLabelled ? ['label'] : [])].map(heading);
  yield line([...first, ...axes.map(apartFrom(names)), 't', ...names, heading('error')]);

  for (const { experiment, spec, label, point, result, error } of records) {
    const run = [
      ...(isNamed ? [experiment] : []),
      spec.scheme,
      ...(isLabelled ? [label] : []),
      ...axes.map((name) => valueAt(point, name) ?? ''),
    ];
    const byName = new Map(result.series.columns.map(({ name, values }) => [name, values]));
    const columns = [result.series.times, ...names.map((name) => byName.get(name)), error?.overTime];
    for (let sample = 0; sample < result.series.times.length; sample++) {
      const numbers = columns.map((values) => values?.[sample]);
      yield line([...run, ...numbers]);
    }
  }
}

const MEASURES: Record<string, (run: MeasuredRun) => unknown> = {
  status: statusOf,
  error: ({ error }) => error?.final,
  referenceUncertainty: ({ error }) => error?.uncertainty,
  seconds: ({ result }) => result.cost.seconds,
  dtUsed: ({ result }) => result.settings.dt,
  steps: ({ result }) => result.cost.steps,
  microSolves: ({ result }) => result.cost.microSolves,
  fEvals: ({ result }) => result.cost.fEvals,
  gEvals: ({ result }) => result.cost.gEvals,
  maxError: ({ error }) => error?.maxError,
  maxErrorUncertainty: ({ error }) => errorIn(error, 'maxError')?.uncertainty,
  noisyTime: ({ result }) => result.noisyTime ?? false,
};

const AT_TARGET: Record<string, (row: TargetRow) => unknown> = {
  target: ({ target }) => target,
  measure: ({ measure }) => measure,
  status: (row) => targetCostOf(row, 'seconds').status,
  seconds: (row) => spentAtTarget(row, 'seconds'),
  microSolves: (row) => spentAtTarget(row, 'microSolves'),
  evaluations: (row) => spentAtTarget(row, 'evaluations'),
  bestError(row) {
    const found = targetCostOf(row, 'seconds');
    return found.status === 'reached' ? undefined : found.best && boundOf(found.best);
  },
};

/** The comparison table at full precision: a row for each run. */
export function tableCsv(records: MeasuredRun[]): Generator<string> {
  const names = [...new Set(records.flatMap(({ spec }) => measureNamesOf(spec.problem)))];
  const own = names.flatMap((name): Cells<MeasuredRun> => [
    [name, (run) => measureOf(run, name)],
    [`${name} error`, (run) => errorOfMeasure(run, name)?.error],
  ]);
  return runsCsv(records, Object.entries(MEASURES), own);
}

export const targetCsv = (rows: TargetRow[]): Generator<string> => runsCsv(rows, Object.entries(AT_TARGET));

type Cells<Run> = [heading: string, read: (run: Run) => unknown][];

/** The user's own columns come first, and keep their names. */
function* runsCsv<Run extends MeasuredRun>(
  records: Run[],
  columns: Cells<Run>,
  own: Cells<Run> = [],
): Generator<string> {
  const axes = sweptNames(records);
  const ownNames = own.map(([name]) => apartFrom(axes)(name));
  const heading = apartFrom([...axes, ...ownNames]);
  yield line([
    heading('scheme'),
    heading('label'),
    ...axes,
    ...ownNames,
    ...columns.map(([name]) => heading(name)),
  ]);
  for (const run of records) {
    const measures = [...own, ...columns].map(([, read]) => read(run));
    yield line([run.spec.scheme, run.label, ...axes.map((name) => valueAt(run.point, name)), ...measures]);
  }
}

/** What a chart shows: a row for each point, with the extremes since the point before where those are drawn. */
export function* figureCsv({ x, y: upward, curves: lines, field }: Figure): Generator<string> {
  const y = field ?? upward;
  const curves = field?.rows.map((row) => ({ ...row, x: field.times, y: row.values })) ?? lines;
  const heading = apartFrom([x.name, y.name]);
  const extremes = curves.some(({ envelope }) => envelope) ? (['low', 'high'] as const) : [];
  yield line([heading('curve'), x.name, y.name, ...extremes.map(heading)]);
  for (const curve of curves) {
    for (let i = 0; i < curve.x.length; i++) {
      yield line([curve.name, curve.x[i], curve.y[i], ...extremes.map((side) => curve.envelope?.[side][i])]);
    }
  }
}

/** No name in a model has brackets of this kind, so the headings stay distinct. */
function apartFrom(taken: string[]): (own: string) => string {
  return (own) => (taken.includes(own) ? `(${own})` : own);
}

/** Papa's own pattern misses a formula that goes on over several lines. */
const FORMULA_START = /^[=+\-@\t\r]/;

function line(cells: unknown[]): string {
  const known = cells.map((cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? '' : cell));
  return `${Papa.unparse([known], { escapeFormulae: FORMULA_START })}\n`;
}
